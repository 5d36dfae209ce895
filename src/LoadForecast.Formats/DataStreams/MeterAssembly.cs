using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.DataStreams;

/// <summary>A stream on its meter's grid.</summary>
internal sealed class Part(NormalisedStream stream, MeterReadings laid)
{
    public NormalisedStream DataStream => stream;

    public Register Readings { get; set; } = laid.Registers[0];

    /// <summary>Its shorter readings, for as long as <see cref="Readings"/> is still their sum.</summary>
    public MeterReadings? Finer => ReferenceEquals(Readings, laid.Registers[0]) ? laid.Finer : null;

    public string Name => InputException.Quote(stream.Kind.Label);
}

/// <summary>Makes a meter's import and export from its streams. Parts add up, and the same energy told twice counts once.</summary>
internal sealed class MeterAssembly(string meter, DateTimeZone? zone, FileReport report)
{
    /// <summary>Null if none of the streams is of use.</summary>
    public MeterReadings? Of(IReadOnlyList<NormalisedStream> laid)
    {
        if (PlainGrid(laid) is { } grid)
        {
            return new MeterReadings(meter, grid, [.. laid.Select(stream => stream.Pieces[0].Readings)]);
        }

        MeterReadings? readings = Intervals(laid);
        return Cumulative(laid) is [{ Reads: [var read, ..] }, ..] registers
            ? (readings ?? new MeterReadings(meter, new TimeGrid(read.Minutes, read.Minute % read.Minutes), [])) with
            {
                Cumulative = registers,
            }
            : readings;
    }

    // Nearly every meter has import, perhaps with export, on one usable grid. Then there is nothing to settle.
    private static TimeGrid? PlainGrid(IReadOnlyList<NormalisedStream> laid)
    {
        static TimeGrid? Of(NormalisedStream stream, Channel channel) =>
            stream is { Reads.Count: 0, IsSigned: false, Report.Total: >= 0, Pieces: [var (grid, readings)] }
            && readings.Channel == channel
            && TimeGrid.Supports(grid.Minutes)
                ? grid
                : null;

        return laid switch
        {
            [var import] => Of(import, Channel.Import),
            [var import, var export] when Of(import, Channel.Import) is { } grid && Of(export, Channel.Export) == grid => grid,
            _ => null,
        };
    }

    // A net register that rises counts import.
    private static CumulativeRegister[] Cumulative(IEnumerable<NormalisedStream> laid) =>
        [
            .. laid.Where(stream => stream is { Reads.Count: > 0, Report.LeftOut: null })
                .GroupBy(stream => stream.Kind.Channel == Channel.Export ? Channel.Export : Channel.Import)
                .Select(channel => (channel.Key, Streams: Counted([.. channel])))
                .SelectMany(channel =>
                    channel.Streams.Select(stream => new CumulativeRegister(
                        channel.Key,
                        stream.Kind.IsPart || channel.Streams.Length > 1 ? stream.Kind.Label : "",
                        stream.Reads
                    ))
                )
                .DistinctBy(register => (register.Channel, register.Name)),
        ];

    // Lone reads have no energy by which a total could be told from its parts, so their labels must say it.
    private static NormalisedStream[] Counted(NormalisedStream[] streams) =>
        streams.Length == 1 || streams.All(stream => stream.Kind.IsPart) ? streams
        : streams.Any(stream => stream.Pieces.Count > 0) ? [.. streams.Where(stream => stream.Pieces.Count > 0)]
        : [.. streams.Where(stream => stream.Kind.Says(Terms.Total)).Take(1)];

    private MeterReadings? Intervals(IEnumerable<NormalisedStream> laid)
    {
        NormalisedStream[] usable = Precedence.Keep([.. laid.Where(stream => stream.Pieces.Count > 0)], report);
        if (usable.Length == 0)
        {
            return null;
        }

        TimeGrid grid = GridOf(usable);
        List<Part> parts = [.. usable.Select(stream => new Part(stream, OnGrid(stream, grid)))];
        parts.ForEach(part => Orient(part, hasCompany: parts.Count > 1));
        new Totals(meter, parts, zone is null ? null : step => grid.StartOf(step).InZone(zone).Hour, report).Drop();

        // Net load is left only where there is no import, and it has the export in it.
        bool hasNet = parts.Exists(part => part.Readings.Channel == Channel.Net);
        parts.RemoveAll(part =>
            (part.Readings.IsEmpty && part.Finer is null) || (hasNet && part.Readings.Channel == Channel.Export)
        );
        var none = new MeterReadings(meter, grid, []);
        return parts
            .GroupBy(part => part.Readings.Channel)
            .Select(channel =>
                none with
                {
                    Registers = Registers(channel.Key, [.. channel]),
                    Finer = channel.ToArray() is [var only] && channel.Key != Channel.Net ? only.Finer : null,
                }
            )
            .Aggregate(none, (so, channel) => so.RevisedBy(channel));
    }

    private TimeGrid GridOf(NormalisedStream[] streams)
    {
        TimeGrid[] grids = [.. streams.SelectMany(stream => stream.Pieces, (_, piece) => piece.Grid).Distinct()];
        TimeGrid grid = CommonGrid.Of(grids);
        if (grids.Any(each => each != grid))
        {
            string intervals = string.Join(" and ", grids.Select(each => each.InWords));
            report.Warn(
                $"Meter {InputException.Quote(meter)} has {intervals} readings, which were added up to {grid.Minutes} minutes."
            );
        }

        return grid;
    }

    private MeterReadings OnGrid(NormalisedStream stream, TimeGrid grid)
    {
        MeterReadings[] pieces =
        [
            .. stream.Pieces.Select(piece => new MeterReadings(meter, piece.Grid, [piece.Readings]).On(grid)),
        ];
        return pieces.Aggregate((so, next) => so.RevisedBy(next)) with
        {
            Registers = [pieces.Select(piece => piece.Registers[0]).Aggregate((so, next) => so.RevisedBy(next))],
        };
    }

    // Some files write export below zero, and some mark it in no other way.
    private void Orient(Part part, bool hasCompany)
    {
        StreamKind kind = part.DataStream.Kind;
        bool mayBeExport = kind.Channel == Channel.Export || (hasCompany && !kind.IsPart && !kind.Says(Terms.AnyChannel));
        if (mayBeExport && part.DataStream.Report.Total < 0 && !part.Readings.Kwh.Measured().Any(reading => reading.Value > 0))
        {
            part.Readings = part.Readings with { Channel = Channel.Export, Kwh = part.Readings.Kwh.Map((_, kwh) => 0 - kwh) };
            part.DataStream.TakeFor(ColumnRole.Export, report);
            report.Assume($"{part.Name} is never above zero, and was read as export.", kind.MappedBy);
        }
        else if (part.DataStream.IsSigned && !hasCompany)
        {
            part.Readings = part.Readings with { Channel = Channel.Net };
            part.DataStream.TakeFor(ColumnRole.Net, report);
            report.Assume($"{part.Name} is often below zero, and was read as net load.", kind.MappedBy);
        }
    }

    private Register[] Registers(Channel channel, Part[] parts)
    {
        if (parts.Select(part => part.Name).Distinct().ToArray() is [_, _, ..] names)
        {
            report.Assume($"{channel} is the sum of {string.Join(" and ", names.Take(6))}.", parts[0].DataStream.Kind.MappedBy);
        }

        if (parts[0].Readings.Name != "")
        {
            return [.. parts.Select(part => part.Readings)];
        }

        Register whole = Register.Sum(channel, parts.Select(part => part.Readings));
        if (channel != Channel.Net)
        {
            return [whole];
        }

        report.Assume(
            "It has net load. What is above zero counts as import and what is below as export, so that net gives it back."
        );
        Register Side(Channel side, int sign) =>
            whole with
            {
                Channel = side,
                Kwh = whole.Kwh.Map((_, kwh) => Math.Max(sign * kwh, 0)),
            };
        return [Side(Channel.Import, 1), Side(Channel.Export, -1)];
    }
}
