using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Quality;

/// <summary>The steps from <paramref name="First"/> up to <paramref name="End"/>.</summary>
public readonly record struct StepRange(int First, int End)
{
    public static StepRange All { get; } = new(int.MinValue, int.MaxValue);

    public bool Overlaps(StepRange other) => First < other.End && other.First < End;

    public static StepRange Of(DateInterval days, LocalCalendar calendar) =>
        new(calendar.StartOf(days.Start), calendar.EndOf(days.End));
}

public static class Stretches
{
    /// <summary>The same steps in ranges that are in order and do not touch, as <see cref="Cover"/> needs them.</summary>
    /// <param name="closing">Gaps of up to so many steps are closed.</param>
    public static StepRange[] Of(IEnumerable<StepRange> ranges, int closing = 0)
    {
        List<StepRange> merged = [];
        foreach (StepRange range in ranges.OrderBy(range => range.First))
        {
            if (merged is [.., var last] && range.First <= (long)last.End + closing)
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

    public static IEnumerable<StepRange> Within(this IEnumerable<StepRange> ranges, StepRange limits) =>
        ranges
            .Select(range => new StepRange(Math.Max(range.First, limits.First), Math.Min(range.End, limits.End)))
            .Where(range => range.First < range.End);

    /// <summary>The parts of some steps that no range covers.</summary>
    public static IEnumerable<StepRange> Outside(StepRange[] ranges, StepRange steps) =>
        ranges
            .Select(range => range.End)
            .Prepend(int.MinValue)
            .Zip(ranges.Select(range => range.First).Append(int.MaxValue), (first, end) => new StepRange(first, end))
            .Within(steps);

    /// <summary>The step after the last one before a limit, or null if there is none.</summary>
    public static int? EndBefore(this StepRange[] ranges, int limit) =>
        ranges.CountStartingBy(limit - 1) is > 0 and var count ? Math.Min(ranges[count - 1].End, limit) : null;

    public static Series Without(this Series load, IReadOnlyList<StepRange> ranges)
    {
        if (ranges.Count == 0)
        {
            return load;
        }

        float[]? kwh = null;
        foreach (Series part in ranges.Select(range => load.Between(range.First, range.End)).Where(part => !part.IsEmpty))
        {
            (kwh ??= [.. load.Values]).AsSpan(part.First - load.First, part.Length).Fill(float.NaN);
        }

        return kwh is null ? load : new Series(load.First, kwh);
    }

    public static bool Cover(this StepRange[] ranges, int step) =>
        ranges.CountStartingBy(step) is > 0 and var count && step < ranges[count - 1].End;

    private static int CountStartingBy(this StepRange[] ranges, int step)
    {
        int after = 0;
        for (int end = ranges.Length; after < end; )
        {
            int middle = (after + end) / 2;
            (after, end) = ranges[middle].First <= step ? (middle + 1, end) : (after, middle);
        }

        return after;
    }
}
