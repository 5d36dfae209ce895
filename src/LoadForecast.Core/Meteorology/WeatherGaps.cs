using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>Tells the user where aligned weather has no temperature.</summary>
public static class WeatherGaps
{
    private const int MostNamed = 3;

    /// <summary>Null if every step from <paramref name="first"/> up to <paramref name="end"/> has a temperature.</summary>
    public static string? Warning(Series temperatureC, TimeGrid grid, DateTimeZone zone, int first, int end)
    {
        string Clock(int step) => $"{grid.StartOf(step).InZone(zone).LocalDateTime:uuuu-MM-dd HH:mm}";
        string Length(int steps) => InWords(Duration.FromMinutes((long)steps * grid.Minutes));
        string Describe((int First, int End) gap) =>
            $"{Clock(gap.First)} to {Clock(gap.End)} ({Length(gap.End - gap.First)}"
            + (
                gap.End <= temperatureC.First ? ", before it starts)"
                : gap.First >= temperatureC.End ? ", after it ends)"
                : ")"
            );

        if (temperatureC.IsEmpty)
        {
            return "The weather has no temperatures. Fill in the column temperature_c.";
        }

        (int First, int End)[] gaps = [.. Find(temperatureC, first, end).OrderByDescending(gap => gap.End - gap.First)];
        string longest = string.Join("; ", gaps.Take(MostNamed).Select(Describe));
        string all = $"{Wording.Count(gaps.Length, "gap")}, {Length(gaps.Sum(gap => gap.End - gap.First))} in all";
        return gaps.Length switch
        {
            0 => null,
            1 => $"The weather has 1 gap: {longest}. Add records for that time.",
            <= MostNamed => $"The weather has {all}: {longest}. Add records for those times.",
            _ => $"The weather has {all}. The longest: {longest}. Add records for those times.",
        };
    }

    private static IEnumerable<(int First, int End)> Find(Series values, int first, int end)
    {
        int expected = first;
        foreach (int step in values.Between(first, end).Measured().Select(value => value.Step).Append(end))
        {
            if (step > expected)
            {
                yield return (expected, step);
            }

            expected = step + 1;
        }
    }

    private static string InWords(Duration length) =>
        string.Join(
            " ",
            new (int Count, string Unit)[] { (length.Days, "day"), (length.Hours, "hour"), (length.Minutes, "minute") }
                .Where(part => part.Count > 0)
                .Select(part => Wording.Count(part.Count, part.Unit))
        );
}
