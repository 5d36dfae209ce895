using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Quality;

/// <summary>The steps from <paramref name="First"/> up to <paramref name="End"/>.</summary>
public readonly record struct StepRange(int First, int End)
{
    public static StepRange Of(DateInterval days, LocalCalendar calendar) =>
        new(calendar.StartOf(days.Start), calendar.EndOf(days.End));
}

internal static class Stretches
{
    /// <summary>The same steps in ranges that are in order and do not touch, as <see cref="Cover"/> needs them.</summary>
    public static StepRange[] Of(IEnumerable<StepRange> ranges)
    {
        List<StepRange> merged = [];
        foreach (StepRange range in ranges.OrderBy(range => range.First))
        {
            if (merged is [.., var last] && range.First <= last.End)
            {
                merged[^1] = last with { End = Math.Max(last.End, range.End) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return [.. merged];
    }

    public static Series Without(this Series load, IReadOnlyList<StepRange> ranges)
    {
        float[]? kwh = null;
        foreach (Series part in ranges.Select(range => load.Between(range.First, range.End)).Where(part => !part.IsEmpty))
        {
            (kwh ??= [.. load.Values]).AsSpan(part.First - load.First, part.Length).Fill(float.NaN);
        }

        return kwh is null ? load : new Series(load.First, kwh);
    }

    public static bool Cover(this StepRange[] ranges, int step)
    {
        int after = 0;
        for (int end = ranges.Length; after < end; )
        {
            int middle = (after + end) / 2;
            (after, end) = ranges[middle].First <= step ? (middle + 1, end) : (after, middle);
        }

        return after > 0 && step < ranges[after - 1].End;
    }
}
