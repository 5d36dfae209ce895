using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Takes a file's streams from times and units as written to series of kWh in UTC.</summary>
internal sealed class StreamNormaliser
{
    // Series are dense, so a mistyped year could take memory out of all proportion to the file.
    private const long FreeSteps = 50_000_000,
        StepsPerReading = 20;

    private const int FewestExports = 4;

    private readonly StreamSet _file;
    private readonly FileReport _report;
    private readonly List<Reading> _buffer = [];
    private readonly Intervals _intervals;
    private readonly LocalClock _clock;
    private readonly OffGrid _offGrid;
    private long _stepsLeft = FreeSteps;

    public StreamNormaliser(StreamSet file, FileReport report, int? settledMinutes, bool followsReads)
    {
        _file = file;
        _report = report;
        _offGrid = new OffGrid(file, report);
        RegisterReads.Recognise(file, report, followsReads);
        _intervals = new Intervals(file, report, settledMinutes, _buffer);
        _clock = new LocalClock(file, report);
    }

    public NormalisedStream Lay(string meter, DataStream stream)
    {
        StreamKind kind = stream.Kind;
        int usual = _intervals.UsualFor(stream);
        Span<Reading> readings = _clock.ToUtc(stream.Expand(_buffer), usual);
        bool isCumulative = kind.Values == ValueKind.Cumulative;
        readings = usual > 60 ? readings : Repeats.Merge(readings, _file, _report, meter);
        foreach (ref Reading reading in isCumulative ? readings : [])
        {
            // A register is read at the end of an interval that the file spells out, and at the stamp otherwise.
            reading.Time = reading.Time + reading.Minutes;
            reading.Minutes = 0;
        }

        StampSide stamps = isCumulative ? StampSide.Start : _file.Stamps;
        Intervals.Fill(readings, usual, stamps, mayChange: _report.Options.Interval is null);
        readings = _offGrid.Drop(readings, usual, meter, kind.Column);
        List<RegisterRead> reads = isCumulative && kind.Channel is not null ? RegisterReads.InKwh(readings, kind) : [];
        readings = isCumulative ? RegisterReads.Differences(readings, _report, meter) : readings;
        foreach (ref Reading reading in stamps == StampSide.End ? readings : [])
        {
            reading.Time -= reading.Minutes;
        }

        DoubtIfSolar(meter, kind, readings);

        StreamReport summary = Summarise(meter, kind, readings);
        _report.Streams.Add(summary);
        List<(TimeGrid, Register)> pieces = [];
        foreach (int minutes in summary.Minutes)
        {
            if (kind.Channel is not null && minutes <= 60)
            {
                pieces.Add(Piece(meter, kind, readings, minutes));
            }
        }

        if (kind.Channel is null || summary.Minutes is [.., > 60])
        {
            string reason = kind.Channel is null
                ? $"{kind.Other.What}, not active electrical energy"
                : $"{Coarseness(summary.Minutes[^1])} readings, too coarse for an intraday forecast";
            summary.LeftOut = pieces.Count == 0 ? reason : null;
            _report.Assume($"Left out: {InputException.Quote(kind.Label)} has {reason}.");
        }

        return new NormalisedStream(kind, summary, pieces) { Reads = reads, IsSigned = kind.MayBeNet && IsSigned(readings) };
    }

    // A few values below zero, or the same one again and again, are faults.
    private static bool IsSigned(ReadOnlySpan<Reading> readings)
    {
        int count = 0;
        double first = 0;
        bool varies = false;
        foreach (ref readonly Reading reading in readings)
        {
            if (reading.Value < 0)
            {
                first = count++ == 0 ? reading.Value : first;
                varies |= reading.Value != first;
            }
        }

        return varies && count >= FewestExports && count * 100 >= readings.Length;
    }

    private void DoubtIfSolar(string meter, StreamKind kind, ReadOnlySpan<Reading> readings)
    {
        if (
            kind.Channel != Channel.Import
            || kind.Says(Terms.Import | Terms.Consumption)
            || kind.IsPart
            || _file.Zone is not { } zone
            || !Daylight.IsAllOf(readings, zone)
        )
        {
            return;
        }

        // Among many meters, one may well be idle at night.
        string doubt =
            $"{InputException.Quote(kind.Label)} of meter {InputException.Quote(meter)} is zero every night, as solar generation is.";
        if (kind.IsGuessed && _file.Meters.Count <= 2)
        {
            throw _report.Unanswered(
                $"{doubt} Mark it as import or as export.",
                _report.Registers.ContainsKey(kind.Label) ? Setting.Registers : Setting.Columns
            );
        }

        _report.Warn($"{doubt} It was read as import.", kind.MappedBy);
    }

    private static string Coarseness(int minutes) =>
        minutes switch
        {
            < 1380 => $"{minutes}-minute",
            <= 1500 => "daily",
            _ => "weekly, monthly or billing-period",
        };

    private static StreamReport Summarise(string meter, StreamKind kind, ReadOnlySpan<Reading> readings)
    {
        SortedSet<int> lengths = [];
        int count = 0;
        int estimated = 0;
        int first = int.MaxValue;
        int last = int.MinValue;
        int length = 0;
        double total = 0;
        foreach (ref readonly Reading reading in readings)
        {
            if (!reading.IsBlank)
            {
                (count, first, last) = (count + 1, Math.Min(first, reading.Time), Math.Max(last, reading.Time));
                estimated += (reading.Mark.Remarks & Remarks.Estimated) != 0 ? 1 : 0;
                total += kind.ToKwh(reading.Value, reading.Minutes);
                if (reading.Minutes != length)
                {
                    lengths.Add(length = reading.Minutes);
                }
            }
        }

        DateTime? Time(int minute) => count == 0 ? null : DateTime.UnixEpoch.AddMinutes(minute);
        return new StreamReport(
            meter,
            kind.Label,
            kind.Channel?.ToString().ToLowerInvariant() ?? kind.Other.What,
            [.. lengths],
            count,
            readings.Length - count,
            estimated,
            Time(first),
            Time(last),
            total,
            kind.Channel is null ? kind.Other.Unit : "kWh"
        );
    }

    private static bool Counts(in Reading reading, int minutes) =>
        reading.Minutes == minutes && (!reading.IsBlank || (reading.Mark.Remarks & Remarks.Reset) != 0);

    // The grid is the one that most readings lie on. A reading that follows on the last needs no division.
    private static (TimeGrid Grid, int First, int Last, int Count, bool IsMarked) Survey(ReadOnlySpan<Reading> all, int minutes)
    {
        var offsets = new int[minutes];
        int first = int.MaxValue;
        int last = int.MinValue;
        int count = 0;
        bool isMarked = false;
        int next = 0;
        int offset = 0;
        foreach (ref readonly Reading reading in all)
        {
            if (Counts(reading, minutes))
            {
                offset = reading.Time == next ? offset : ((reading.Time % minutes) + minutes) % minutes;
                offsets[offset]++;
                next = reading.Time + minutes;
                (first, last, count) = (Math.Min(first, reading.Time), Math.Max(last, reading.Time), count + 1);
                isMarked |= reading.Mark != default;
            }
        }

        return (new TimeGrid(minutes, Array.IndexOf(offsets, offsets.Max())), first, last, count, isMarked);
    }

    private (TimeGrid, Register) Piece(string meter, StreamKind kind, ReadOnlySpan<Reading> all, int minutes)
    {
        (TimeGrid grid, int first, int last, int count, bool isMarked) = Survey(all, minutes);
        CheckSpan(meter, grid, first, last, count);
        float[] kwh = Series.Missing(((last - first) / minutes) + 1);
        Mark[] marks = isMarked ? new Mark[kwh.Length] : [];
        int at = 0;
        int next = -1;
        foreach (ref readonly Reading reading in all)
        {
            if (!Counts(reading, minutes))
            {
                continue;
            }

            at = reading.Time == next ? at + 1 : (reading.Time - first) / minutes;
            next = reading.Time + minutes;
            kwh[at] = InKwh(kind, reading);
            if (isMarked)
            {
                marks[at] = reading.Mark;
            }
        }

        return (grid, Register.Of(kind.Channel!.Value, kind.StandardName, first / minutes, kwh, marks));
    }

    // An error code stays what it is in any unit. The detour through decimal brings back the digits that were sent.
    private static float InKwh(StreamKind kind, in Reading reading) =>
        kind.Unit == EnergyUnit.Kwh || reading.IsBlank || (ErrorCode.Is((float)reading.Value) && kind.Unit != EnergyUnit.Wh)
            ? (float)reading.Value
            : (float)
                kind.ToKwh(
                    Math.Abs(reading.Value) < 1e6 ? (double)(decimal)(float)reading.Value : reading.Value,
                    reading.Minutes
                );

    private void CheckSpan(string meter, TimeGrid grid, int first, int last, int count)
    {
        if (60 % grid.Minutes != 0)
        {
            throw new InputException(
                $"{_file.Name}: the readings of meter {InputException.Quote(meter)} are {grid.Minutes} minutes apart. Supply intervals of up to 60 minutes that divide an hour."
            );
        }

        _stepsLeft += (StepsPerReading * count) - ((last - first) / grid.Minutes);
        if (_stepsLeft < 0 || first < 0 || last - first > FileLimits.SpanYears * 366 * NodaTime.NodaConstants.MinutesPerDay)
        {
            throw new InputException(
                $"{_file.Name}: the readings of meter {InputException.Quote(meter)} are spread from {Reading.InWords(Math.Max(first, 0))} to {Reading.InWords(Math.Max(last, 0))}, which is too thin or over {FileLimits.SpanYears} years. Check the earliest and latest for a wrong year."
            );
        }
    }
}
