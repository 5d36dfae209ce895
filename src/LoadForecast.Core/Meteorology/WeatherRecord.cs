using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>The weather at one instant, with NaN for what was not observed.</summary>
public readonly record struct WeatherRecord(
    Instant Time,
    float TemperatureC,
    float HumidityPercent = float.NaN,
    float WindSpeedMs = float.NaN,
    float SolarWm2 = float.NaN
)
{
    /// <summary>Whether it was stamped with a date alone. <see cref="Time"/> is then midnight UTC on that date.</summary>
    public bool IsWholeDay { get; init; }

    /// <summary>Puts records at any step on the grid. Short gaps are filled, and long ones stay gaps.</summary>
    public static Weather Align(IEnumerable<WeatherRecord> records, TimeGrid grid, DateTimeZone zone)
    {
        WeatherRecord[] sorted = [.. records.OrderBy(record => record.Time)];
        var alignment = new WeatherAlignment(grid, zone);
        return new Weather(
            alignment.Of(sorted, record => record.TemperatureC),
            alignment.Of(sorted, record => record.HumidityPercent),
            alignment.Of(sorted, record => record.WindSpeedMs),
            alignment.Of(sorted, record => record.SolarWm2)
        );
    }
}
