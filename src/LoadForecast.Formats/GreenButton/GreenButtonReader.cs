using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.GreenButton;

/// <summary>Green Button: ESPI resources in an Atom feed.</summary>
internal static class GreenButtonReader
{
    private const long Year2100 = 4_102_444_800;

    private static readonly string[] FieldsOfASort = ["uom", "flowDirection", "accumulationBehaviour", "tou"];

    public static StreamSet Read(SourceFile file, FileReport report)
    {
        List<FeedEntry> entries = FeedEntry.ReadAll(file);
        if (!entries.Exists(entry => entry.Type is "UsagePoint" or "MeterReading" or "IntervalBlock"))
        {
            throw new InputException(
                $"{file.Name} is XML, but has no Green Button usage data. Download the usage data, or supply CSV."
            );
        }

        report.Format ??= "Green Button XML";
        var streams = new StreamSet(file.Name, (line, _) => $"{file.Name}, line {line}") { ExpectsRevisions = true };
        (FeedIndex points, FeedIndex readings, FeedIndex types) = (
            new(entries, "UsagePoint"),
            new(entries, "MeterReading"),
            new(entries, "ReadingType")
        );
        Dictionary<FeedEntry, string> ids = Ids([.. entries.Where(entry => entry.Type == "UsagePoint")]);
        Dictionary<string, StreamKind> kinds = [];
        foreach (FeedEntry block in entries.Where(entry => entry.Readings.Count > 0))
        {
            FeedEntry? meterReading = readings.For(block);
            FeedEntry? point = points.For(meterReading ?? block);
            if ((point is null && ids.Count > 0) || types.For(meterReading ?? block) is not { } type)
            {
                throw new InputException(
                    $"{file.Name}, line {block.Line}: these readings are not linked to a {(point is null && ids.Count > 0 ? "UsagePoint" : "ReadingType")}, so their meter or unit is unknown. Download the whole file again."
                );
            }

            // Series of one sort are months of the same thing, or the same energy at two intervals. They never add up.
            string sort = string.Join(
                ' ',
                FieldsOfASort.Select(type.Fields.GetValueOrDefault).Append(point?.Fields.GetValueOrDefault("kind"))
            );
            if (!kinds.TryGetValue(sort, out StreamKind? kind))
            {
                kinds[sort] = kind = Kind(type, point, report);
            }

            List<DataStream> meter =
                point is not null && ids[point] != "" ? streams.Meter(ids[point], point.Line, 0) : streams.UnnamedMeter();
            Add(block, type, StreamSet.Of(meter, kind), streams);
        }

        return streams;
    }

    // A usage point's number may be unique only within its customer.
    private static Dictionary<FeedEntry, string> Ids(FeedEntry[] points)
    {
        string[] Path(FeedEntry point) => (point.Self ?? "").Split('/');
        bool clash = points.DistinctBy(point => point.Self).CountBy(point => Path(point)[^1]).Any(id => id.Value > 1);
        return points.ToDictionary(
            point => point,
            point => clash && Path(point) is [.., var customer, _, var id] ? $"{customer}-{id}" : Path(point)[^1]
        );
    }

    private static StreamKind Kind(FeedEntry type, FeedEntry? point, FileReport report)
    {
        string? code = type.Fields.GetValueOrDefault("uom");
        EnergyUnit? unit = code switch
        {
            "72" => EnergyUnit.Wh,
            "38" => EnergyUnit.W,
            null => report.Options.Unit
                ?? throw report.Unanswered(
                    $"The unit is unclear: the ReadingType in line {type.Line} is empty or has no uom.",
                    Setting.Unit
                ),
            _ => null,
        };
        (string What, string Unit)? other = (point?.Fields.GetValueOrDefault("kind"), code) switch
        {
            (_, "169") => ("gas", "therm"),
            ("1", _) or (_, "42" or "119") => (
                "gas",
                code == "42" ? "m3"
                : code == "119" ? "ft3"
                : unit is null ? ""
                : "kWh"
            ),
            (not (null or "0"), _) => ("water or heat", ""),
            (_, "73" or "63" or "71" or "61") => ("reactive or apparent energy", ""),
            _ => unit is null ? ("another quantity", "") : null,
        };
        Channel? channel = other is not null
            ? null
            : type.Fields.GetValueOrDefault("flowDirection") switch
            {
                null or "0" or "1" => Channel.Import,
                "19" => Channel.Export,
                "4" => Channel.Net,
                _ => null,
            };
        string tariff = type.Fields.GetValueOrDefault("tou") is not (null or "0") and var tou ? $" at tariff {tou}" : "";
        return new StreamKind(
            other?.What
                ?? $"{channel?.ToString().ToLowerInvariant() ?? "other flow"}{tariff} in {StreamKind.Symbol(unit!.Value)}",
            channel,
            unit ?? EnergyUnit.Kwh
        )
        {
            Other = other ?? ("a flow that is neither import, export nor net", "kWh"),
            IsPart = true,
            Terms = tariff == "" ? Tables.Terms.Total : Tables.Terms.Part,

            // Some senders mark energy per interval as a bulk quantity, so these are told by their values.
            Values =
                unit == EnergyUnit.W
                    ? ValueKind.Interval
                    : report.Options.Values
                        ?? (
                            type.Fields.GetValueOrDefault("accumulationBehaviour") is "1" or "2" or "3" or "9"
                                ? null
                                : ValueKind.Interval
                        ),
        };
    }

    private static void Add(FeedEntry block, FeedEntry type, DataStream stream, StreamSet streams)
    {
        int Field(string name) =>
            int.TryParse(type.Fields.GetValueOrDefault(name), CultureInfo.InvariantCulture, out int value) ? value : 0;
        int power = Math.Clamp(Field("powerOfTenMultiplier"), -12, 12);
        foreach (FeedReading reading in block.Readings)
        {
            double seconds = reading.Seconds > 0 ? reading.Seconds : Field("intervalLength");
            double value = power < 0 ? reading.Value / Math.Pow(10, -power) : reading.Value * Math.Pow(10, power);
            int? start = reading.Start is > 0 and < Year2100
                ? (seconds > 3600 ? (int)(reading.Start / 60) : Reading.NearestMinute((long)reading.Start))
                : null;
            if (start is null || seconds is < 0 or (> 0 and < 50) or > Year2100 || Math.Abs(value) > 1e15)
            {
                throw new InputException(
                    $"{streams.Name}, line {reading.Line}, column {reading.Column}: the reading needs a start on a full minute from 1970 to 2099, a duration in whole minutes and a usable value. Download the file again."
                );
            }

            streams.Add(
                stream,
                new Reading(
                    start.Value,
                    Clock.Utc,
                    (int)Math.Round(seconds / 60),
                    value,
                    new Mark(reading.IsEstimated ? Remarks.Estimated : Remarks.None, 0),
                    reading.Line
                )
            );
        }
    }
}
