using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>A portfolio's weather by location and by issue.</summary>
public sealed class WeatherArchive
{
    /// <param name="rows">Of two values for one location, time and issue, the later in this list counts.</param>
    public WeatherArchive(IEnumerable<WeatherRecord> rows, TimeGrid grid, DateTimeZone zone)
    {
        ILookup<string, WeatherRecord> byName = rows.ToLookup(row => row.Location, StringComparer.OrdinalIgnoreCase);
        WeatherRecord[] general = [.. byName[""]];
        IGrouping<string, WeatherRecord>[] named =
        [
            .. byName.Where(place => place.Key != "").OrderBy(place => place.Key, StringComparer.Ordinal),
        ];
        Locations =
            named.Length > 0
                ? [.. named.Select(place => new LocationWeather(place.Key, [.. Beyond(place, general), .. place], grid, zone))]
            : general.Length > 0 ? [new LocationWeather("", general, grid, zone)]
            : [];
        Overall = MeanWeather.Of(Locations.Select(location => ((ISiteWeather)location, 1f)), grid.StepsPerDay);
    }

    /// <summary>In the order of their names. If no file names one, there is one without a name.</summary>
    public IReadOnlyList<LocationWeather> Locations { get; }

    /// <summary>The mean of the locations.</summary>
    public ISiteWeather Overall { get; }

    public Weather Recorded => Overall.Recorded;

    public bool HasForecasts => Locations.Any(location => location.Issues.Count > 0);

    // Rows that name no location hold for every location, in each measure and time for which it has none of its own.
    private static IEnumerable<WeatherRecord> Beyond(IEnumerable<WeatherRecord> own, WeatherRecord[] general)
    {
        if (general.Length == 0)
        {
            return [];
        }

        (Instant First, Instant Last)[] covered =
        [
            .. Weather.Measures.Select(measure =>
                own.Where(row => row.IssuedAt is null && !float.IsNaN(row[measure])).Select(row => row.Time).ToArray()
                    is [_, ..] times
                    ? (times.Min(), times.Max())
                    : (Instant.MaxValue, Instant.MinValue)
            ),
        ];
        float Unless(WeatherRecord row, WeatherMeasure measure) =>
            row.IssuedAt is null && row.Time >= covered[(int)measure].First && row.Time <= covered[(int)measure].Last
                ? float.NaN
                : row[measure];
        return general.Select(row =>
            row with
            {
                TemperatureC = Unless(row, WeatherMeasure.Temperature),
                HumidityPercent = Unless(row, WeatherMeasure.Humidity),
                WindSpeedMs = Unless(row, WeatherMeasure.Wind),
                SolarWm2 = Unless(row, WeatherMeasure.Sunshine),
                CloudCoverPercent = Unless(row, WeatherMeasure.Cloud),
                Coordinates = null,
            }
        );
    }
}
