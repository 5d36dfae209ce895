using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>Tells the user where a location's records leave out a measure that they have at other times.</summary>
public static class WeatherGaps
{
    public const string Remedy = "Add records for the time that is missing.";

    private const int MostNamed = 3;

    /// <summary>Null if the records cover every step from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static string? Warning(WeatherArchive weather, TimeGrid grid, DateTimeZone zone, int first, int end)
    {
        string[] all = Sentences(weather, grid, zone, first, end);
        if (all is [])
        {
            return null;
        }

        string more = all.Length > MostNamed ? " There are more gaps than these." : "";
        return $"{string.Join(" ", all.Take(MostNamed))}{more} {Remedy}";
    }

    /// <summary>The days that have readings or, while there are none, the time from the first record to the last.</summary>
    public static (int First, int End) SpanThatCounts(
        WeatherArchive weather,
        TimeGrid grid,
        DateTimeZone zone,
        DateOnly? firstDay,
        DateOnly? lastDay
    )
    {
        Series any = Series.Overlay(Weather.Measures.Select(measure => weather.Recorded[measure]));
        if (firstDay is not { } from || lastDay is not { } to)
        {
            return (any.First, any.End);
        }

        // The readings may start and end within their first and last day, so the weather may too.
        int StartOf(DateOnly day, int later = 0) => grid.FirstStepOf(LocalDate.FromDateOnly(day).PlusDays(later), zone);
        return (
            any.First < StartOf(from, 1) ? Math.Max(any.First, StartOf(from)) : StartOf(from),
            any.End > StartOf(to) ? Math.Min(any.End, StartOf(to, 1)) : StartOf(to, 1)
        );
    }

    public static string[] Sentences(WeatherArchive weather, TimeGrid grid, DateTimeZone zone, int first, int end)
    {
        // Locations that come from one file mostly share their gaps, which are then told once.
        IGrouping<(string What, string Gaps), LocationWeather>[] faults =
        [
            .. weather
                .Locations.SelectMany(
                    location => Of(location.Recorded, grid, zone, first, end),
                    (location, fault) => (location, fault)
                )
                .GroupBy(pair => pair.fault, pair => pair.location),
        ];
        string Where(LocationWeather[] places)
        {
            if (weather.Locations.Count == 1)
            {
                return "";
            }

            if (places.Length == weather.Locations.Count)
            {
                return " at every location";
            }

            string others = places.Length > 1 ? $" and {Wording.Count(places.Length - 1, "other location")}" : "";
            return $" at {InputException.Quote(places[0].Name)}{others}";
        }

        return [.. faults.Select(fault => $"The {fault.Key.What}{Where([.. fault])} has {fault.Key.Gaps}.")];
    }

    /// <summary>For each set of measures that share their gaps: what it is called, and the gaps.</summary>
    private static IEnumerable<(string What, string Gaps)> Of(
        Weather recorded,
        TimeGrid grid,
        DateTimeZone zone,
        int first,
        int end
    )
    {
        WeatherMeasure[] present = [.. recorded.Present];
        return present is []
            ? [("weather", "no records")]
            : present
                .GroupBy(measure => Describe(recorded[measure], grid, zone, first, end))
                .Where(same => same.Key is not null)
                .Select(same => (same.Count() == present.Length ? "weather" : $"record of {same.InWords()}", same.Key!));
    }

    private static string? Describe(Series values, TimeGrid grid, DateTimeZone zone, int first, int end)
    {
        string Clock(int step) => $"{grid.StartOf(step).InZone(zone).LocalDateTime:uuuu-MM-dd HH:mm}";
        string Length(int steps) => InWords(Duration.FromMinutes((long)steps * grid.Minutes));
        string Gap((int First, int End) gap) =>
            $"{Clock(gap.First)} to {Clock(gap.End)} ({Length(gap.End - gap.First)}"
            + (
                gap.End <= values.First ? ", before it starts)"
                : gap.First >= values.End ? ", after it ends)"
                : ")"
            );

        (int First, int End)[] gaps = [.. Find(values, first, end).OrderByDescending(gap => gap.End - gap.First)];
        string longest = string.Join("; ", gaps.Take(MostNamed).Select(Gap));
        string all = $"{Wording.Count(gaps.Length, "gap")}, {Length(gaps.Sum(gap => gap.End - gap.First))} in all";
        return gaps.Length switch
        {
            0 => null,
            1 => $"1 gap: {longest}",
            <= MostNamed => $"{all}: {longest}",
            _ => $"{all}. The longest: {longest}",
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
