using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Views;

/// <summary>Which weather went into one forecast.</summary>
/// <param name="Measures">Those that its models read. Empty if they use no weather.</param>
/// <param name="FromClimate">Those of them for which the climate stood in, at one location or more.</param>
/// <param name="LocationsOnClimate">The named locations where it did.</param>
/// <param name="IssuedAt">Of the newest weather forecast that it used, if any.</param>
public sealed record WeatherUse(
    IReadOnlyList<WeatherMeasure> Measures,
    IReadOnlyList<WeatherMeasure> FromClimate,
    IReadOnlyList<string> LocationsOnClimate,
    DateTime? IssuedAt
)
{
    /// <summary>Hourly rows stop short of a day's last half hour, which does not make the day's weather a guess.</summary>
    public const double NeededCoverage = 0.9;

    public static WeatherUse Of(AsOf view, IEnumerable<Meter> meters, IReadOnlyList<WeatherMeasure> measures)
    {
        ISiteWeather[] sites = [.. meters.Select(meter => meter.Weather).OfType<ISiteWeather>().Distinct()];
        (ISiteWeather Site, WeatherMeasure Measure)[] guessed =
        [
            .. from measure in measures
            from site in sites
            where view.Coverage(site, measure) < NeededCoverage
            select (site, measure),
        ];
        return new WeatherUse(
            measures,
            [.. guessed.Select(each => each.Measure).Distinct()],
            [
                .. guessed
                    .Select(each => each.Site)
                    .OfType<LocationWeather>()
                    .Select(location => location.Name)
                    .Where(name => name != "")
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ],
            measures.Count == 0 || view.KnowsRecordedWeather
                ? null
                : sites.Max(site => site.NewestIssue(view.IssuedAt, view.Origin.Start, view.Origin.End))?.ToDateTimeUtc()
        );
    }
}
