using System.Buffers;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Works out how long readings are where the file gives only one stamp for each.</summary>
internal sealed class Intervals
{
    private const int EnoughGaps = 23;
    private const int FewestGaps = 4;

    // A change of interval shows as a steady stretch of most of a day. Anything shorter is gaps.
    private const int SteadyMinutes = 20 * 60;

    private readonly int _usual;

    /// <param name="settled">The interval of earlier readings, for a file too short to show its own.</param>
    public Intervals(StreamSet file, FileReport report, int? settled, List<Reading> buffer)
    {
        Dictionary<int, long> all = [];
        List<(List<DataStream> Streams, Dictionary<int, long> Gaps)> gapsOf = [];
        foreach (List<DataStream> alike in WithTheSameTimes(file))
        {
            Span<Reading> readings = alike[0].Expand(buffer);
            if ((Stated(readings, file) ?? report.Options.Interval) is { } stated)
            {
                alike.ForEach(stream => stream.OwnMinutes = stated);
                continue;
            }

            gapsOf.Add((alike, Gaps(readings, file)));
            foreach ((int gap, long count) in gapsOf[^1].Gaps)
            {
                all[gap] = all.GetValueOrDefault(gap) + (count * alike.Count);
            }
        }

        _usual = all.Count > 0 ? ShortestCommon(all) : 0;
        if (gapsOf.Count > 0 && settled is { } known && all.GetValueOrDefault(_usual) < 3 && (_usual == 0 || _usual > known))
        {
            report.Warn(
                $"There are too few readings to show their interval, so it was taken to be {known} minutes as before.",
                Setting.Interval
            );
            _usual = known;
        }
        else if (gapsOf.Count > 0 && _usual == 0)
        {
            throw report.Unanswered(
                "The interval is unclear: there is only one reading per meter, which does not show how long an interval is.",
                Setting.Interval
            );
        }

        foreach (
            (List<DataStream> alike, Dictionary<int, long> gaps) in gapsOf.Where(each => each.Gaps.Values.Sum() >= FewestGaps)
        )
        {
            // A meter with many gaps must not pass for one with a longer interval.
            int own = ShortestCommon(gaps);
            if (own < _usual ? gaps[own] >= Math.Min(EnoughGaps / 2, gaps.Values.Sum()) : gaps[own] >= 0.9 * gaps.Values.Sum())
            {
                alike.ForEach(stream => stream.OwnMinutes = own);
            }
        }
    }

    public int UsualFor(DataStream stream) => stream.OwnMinutes ?? _usual;

    /// <summary>Gives a length to each of a stream's readings that has none. They are in order of time.</summary>
    public static void Fill(Span<Reading> readings, int usual, StampSide stamps, bool mayChange)
    {
        int lead = stamps == StampSide.End ? 0 : 1;
        static int Gap(Span<Reading> readings, int before) =>
            before > 0 && before < readings.Length ? readings[before].Time - readings[before - 1].Time : int.MaxValue;

        for (int i = 0, current = usual; i < readings.Length; i++)
        {
            int gap = Gap(readings, Math.Max(i + lead, 1));
            if (mayChange && gap != current && readings[i].Minutes == 0 && (TimeGrid.Supports(gap) || gap == usual))
            {
                int steady = 1;
                for (; steady * (long)gap < SteadyMinutes && Gap(readings, i + lead + steady) == gap; steady++) { }

                current =
                    steady * (long)gap >= SteadyMinutes ? gap
                    : gap < current ? Math.Min(usual, current)
                    : current;
            }

            readings[i].Minutes = readings[i].Minutes == 0 ? current : readings[i].Minutes;
        }
    }

    // Neighbours with the same times need only one look between them.
    private static List<List<DataStream>> WithTheSameTimes(StreamSet file)
    {
        List<List<DataStream>> groups = [];
        foreach (DataStream stream in file.Meters.Values.SelectMany(streams => streams))
        {
            if (groups is [] || !stream.HasTimesOf(groups[^1][0]))
            {
                groups.Add([]);
            }

            groups[^1].Add(stream);
        }

        return groups;
    }

    private static int? Stated(ReadOnlySpan<Reading> readings, StreamSet file)
    {
        Dictionary<int, long> lengths = [];
        for (int i = 0; i < readings.Length; i += 1 + (readings.Length / 500))
        {
            int minutes = readings[i].Clock == Clock.Slot ? file.Slots.Minutes : readings[i].Minutes;
            lengths[minutes] = lengths.GetValueOrDefault(minutes) + 1;
        }

        lengths.Remove(0);
        return lengths.Count > 0 ? lengths.MaxBy(length => length.Value).Key : null;
    }

    private static Dictionary<int, long> Gaps(ReadOnlySpan<Reading> readings, StreamSet file)
    {
        int[] times = ArrayPool<int>.Shared.Rent(readings.Length);
        bool isInOrder = true;
        for (int i = 0; i < readings.Length; i++)
        {
            times[i] =
                readings[i].Clock is Clock.Utc or Clock.Local ? readings[i].Time
                : LocalClock.Split(readings[i], file) is var (day, minute) ? (day * NodaConstants.MinutesPerDay) + minute
                : 0;
            isInOrder &= i == 0 || times[i] >= times[i - 1];
        }

        if (!isInOrder)
        {
            Array.Sort(times, 0, readings.Length);
        }

        Dictionary<int, long> gaps = [];
        for (int i = 1, same; i < readings.Length; i += same)
        {
            int gap = times[i] - times[i - 1];
            for (same = 1; i + same < readings.Length && times[i + same] - times[i + same - 1] == gap; same++) { }

            gaps[gap] = gaps.GetValueOrDefault(gap) + same;
        }

        ArrayPool<int>.Shared.Return(times);
        gaps.Remove(0);
        return gaps;
    }

    // Taking the shortest of all would let one stray row halve the interval.
    private static int ShortestCommon(Dictionary<int, long> gaps)
    {
        (int commonest, long most) = gaps.MaxBy(gap => (gap.Value, -gap.Key));
        return gaps.Where(gap =>
                gap.Key == commonest || (gap.Value * 20 >= most && commonest % gap.Key == 0 && (gap.Value > 2 || most < 8))
            )
            .Min(gap => gap.Key);
    }
}
