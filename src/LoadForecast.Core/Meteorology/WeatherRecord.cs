using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>The weather at one place and instant, as observed or as forecast, with NaN for what is not known.</summary>
public readonly record struct WeatherRecord(
    Instant Time,
    float TemperatureC,
    float HumidityPercent = float.NaN,
    float WindSpeedMs = float.NaN,
    float SolarWm2 = float.NaN,
    float CloudCoverPercent = float.NaN
)
{
    /// <summary>Whether it was stamped with a date alone. <see cref="Time"/> is then midnight UTC on that date.</summary>
    public bool IsWholeDay { get; init; }

    /// <summary>Empty if its file names no place. It then holds for the whole portfolio.</summary>
    public string Location { get; init; } = "";

    /// <summary>Where its location lies, if its file says.</summary>
    public Coordinates? Coordinates { get; init; }

    /// <summary>When it was forecast, or null if it was observed.</summary>
    public Instant? IssuedAt { get; init; }

    public float this[WeatherMeasure measure] =>
        measure switch
        {
            WeatherMeasure.Temperature => TemperatureC,
            WeatherMeasure.Humidity => HumidityPercent,
            WeatherMeasure.Wind => WindSpeedMs,
            WeatherMeasure.Sunshine => SolarWm2,
            _ => CloudCoverPercent,
        };

    /// <summary>Puts one place's records, at any step, on the grid. Short gaps are filled, and long ones stay gaps.</summary>
    /// <param name="records">Of two values for one time, the later in this list counts.</param>
    public static Weather Align(IEnumerable<WeatherRecord> records, TimeGrid grid, DateTimeZone zone) =>
        new AlignedWeather(records, grid, zone).Values;

    /// <summary>The same place, time and issue, with other values.</summary>
    public WeatherRecord With(Func<WeatherMeasure, float> value) =>
        this with
        {
            TemperatureC = value(WeatherMeasure.Temperature),
            HumidityPercent = value(WeatherMeasure.Humidity),
            WindSpeedMs = value(WeatherMeasure.Wind),
            SolarWm2 = value(WeatherMeasure.Sunshine),
            CloudCoverPercent = value(WeatherMeasure.Cloud),
        };

    /// <summary>
    /// The row as it counts once it has been received. Nobody can have observed a later time, so such a row is a forecast,
    /// whatever its file was called. A forecast that names no issue time, or one still to come, was issued on receipt.
    /// </summary>
    public WeatherRecord ReceivedAt(Instant time, bool asForecast, DateTimeZone zone)
    {
        Instant over = IsWholeDay ? zone.AtStartOfDay(Time.InUtc().Date.PlusDays(1)).ToInstant() : Time;
        return IssuedAt is not null || asForecast || over > time
            ? this with
            {
                IssuedAt = Instant.Min(IssuedAt ?? time, time),
            }
            : this;
    }
}
