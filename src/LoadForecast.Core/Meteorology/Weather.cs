using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Meteorology;

// The numbers are stored.
public enum WeatherMeasure : byte
{
    Temperature = 0,
    Humidity = 1,
    Wind = 2,
    Sunshine = 3,
}

/// <summary>Weather on the portfolio's grid. Any of the series may be empty.</summary>
public readonly record struct Weather(Series TemperatureC, Series HumidityPercent, Series WindSpeedMs, Series SolarWm2)
{
    /// <summary>Models use a measure only if it covers more than this share of their training period.</summary>
    public const double NeededShare = 0.5;

    public Series this[WeatherMeasure measure] =>
        measure switch
        {
            WeatherMeasure.Temperature => TemperatureC,
            WeatherMeasure.Humidity => HumidityPercent,
            WeatherMeasure.Wind => WindSpeedMs,
            _ => SolarWm2,
        };

    public static Weather Of(Func<WeatherMeasure, Series> series) =>
        new(
            series(WeatherMeasure.Temperature),
            series(WeatherMeasure.Humidity),
            series(WeatherMeasure.Wind),
            series(WeatherMeasure.Sunshine)
        );

    /// <summary>The share of a span's steps that have a value.</summary>
    public double Share(WeatherMeasure measure, int first, int end) =>
        (double)this[measure].Between(first, end).CountMeasured() / Math.Max(end - first, 1);

    public double TemperatureShare(int first, int end) => Share(WeatherMeasure.Temperature, first, end);

    public Weather Before(int end) => Between(int.MinValue, end);

    public Weather Between(int first, int end) =>
        new(
            TemperatureC.Between(first, end),
            HumidityPercent.Between(first, end),
            WindSpeedMs.Between(first, end),
            SolarWm2.Between(first, end)
        );
}
