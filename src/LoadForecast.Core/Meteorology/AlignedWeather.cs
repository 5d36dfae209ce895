using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>One place's records on a grid, with how far each measure's values were settled at any time.</summary>
internal sealed class AlignedWeather
{
    private readonly WeatherAlignment[] _measures;

    /// <param name="records">Of two values for one time, the later in this list counts.</param>
    public AlignedWeather(IEnumerable<WeatherRecord> records, TimeGrid grid, DateTimeZone zone)
    {
        WeatherRecord[] sorted = [.. records.Reverse().OrderBy(record => record.Time)];
        _measures = [.. Weather.Measures.Select(measure => new WeatherAlignment(sorted, measure, grid, zone))];
        Values = Weather.Of(measure => _measures[(int)measure].Values);
    }

    public Weather Values { get; }

    public int SettledUntil(WeatherMeasure measure, Instant time) => _measures[(int)measure].SettledUntil(time);
}
