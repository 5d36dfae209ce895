using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

public enum MissingKind
{
    Records,
    Forecast,
    RecentForecast,
    ForecastMeasure,
    Location,
    MeterLocation,
}

/// <summary>Something that a portfolio's weather lacks, and what to do about it.</summary>
public sealed record MissingWeather(MissingKind Kind, string Problem, string Remedy)
{
    private const int MostNamed = 3;

    // A daily forecast may come late, but by now one has been skipped.
    private const int HoursUntilStale = 36;

    public static IEnumerable<MissingWeather> InForecasts(
        IReadOnlyList<LocationSummary> locations,
        TimeGrid grid,
        DateTimeZone zone,
        Instant now
    )
    {
        LocalDate tomorrow = now.InZone(zone).Date.PlusDays(1);
        int first = grid.FirstStepOf(tomorrow, zone);
        int end = grid.FirstStepOf(tomorrow.PlusDays(1), zone);
        string For(IEnumerable<LocationSummary> some) =>
            locations.Count == 1 ? ""
            : some.Count() == locations.Count ? $" for all {locations.Count} locations"
            : $" for {Some([.. some.Select(place => place.Location.Name)])}";
        ILookup<bool, LocationSummary> reachTomorrow = locations.ToLookup(place => place.Forecast.BestShare(first, end) >= 1);
        if (reachTomorrow[false].Any())
        {
            yield return new(
                MissingKind.Forecast,
                $"A forecast of the whole of tomorrow is missing{For(reachTomorrow[false])}.",
                "Upload a weather forecast each day. Until then, the usual weather stands in."
            );
        }

        LocationSummary[] stale =
        [
            .. reachTomorrow[true].Where(place => now - place.NewestIssue > Duration.FromHours(HoursUntilStale)),
        ];
        if (stale is not [])
        {
            yield return new(
                MissingKind.RecentForecast,
                $"The newest forecast{For(stale)} is over {HoursUntilStale} hours old.",
                "Upload a newer one, which will be closer to tomorrow's weather."
            );
        }

        foreach (
            IGrouping<string, LocationSummary> lacking in reachTomorrow[true]
                .GroupBy(place =>
                    place.Location.Recorded.Present.Where(measure => place.Forecast.Share(measure, first, end) < 1).InWords()
                )
                .Where(lacking => lacking.Key != "")
        )
        {
            yield return new(
                MissingKind.ForecastMeasure,
                $"Tomorrow's forecast{For(lacking)} lacks {lacking.Key}, which the records have.",
                "Add that to the forecast files. Until then, the usual values stand in."
            );
        }
    }

    public static IEnumerable<MissingWeather> ForMeters(WeatherArchive weather, MeterLocator locator, IEnumerable<Meter> meters)
    {
        // Weather that names no location is meant for every meter.
        if (weather.Locations is [] or [{ Name: "" }])
        {
            yield break;
        }

        static string? NameOf(Meter meter) => meter.Attributes.GetValueOrDefault(MeterLocator.Attribute)?.Trim();
        HashSet<string> known = new(weather.Locations.Select(location => location.Name), StringComparer.OrdinalIgnoreCase);
        string[] unknown = [.. meters.Select(NameOf).OfType<string>().Where(name => !known.Contains(name))];
        if (unknown is not [])
        {
            yield return new(
                MissingKind.Location,
                $"There is no weather for {Some([.. unknown.Distinct(StringComparer.OrdinalIgnoreCase)])}, named by {Wording.Count(unknown.Length, "meter")}.",
                "Upload that weather, or correct the meters' attribute location. Until then, they get the nearest location by their coordinates, or else the mean of all."
            );
        }

        if (meters.Where(meter => NameOf(meter) is null && locator.Of(meter) is null).ToArray() is [var example, ..] unplaced)
        {
            yield return new(
                MissingKind.MeterLocation,
                $"No location is known for {Wording.Count(unplaced.Length, "meter")}, such as {InputException.Quote(example.Id)}.",
                "Upload attributes with a column location, or give the meters and the weather a latitude and longitude. Until then, they get the mean of all locations."
            );
        }
    }

    private static string Some(string[] names) =>
        string.Join(", ", names.Take(MostNamed).Select(name => InputException.Quote(name)))
        + (names.Length > MostNamed ? $" and {names.Length - MostNamed:N0} more" : "");
}
