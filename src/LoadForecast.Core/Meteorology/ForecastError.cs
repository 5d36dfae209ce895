namespace LoadForecast.Core.Meteorology;

/// <summary>How wrong a weather forecast is, as docs/weather.md sizes it.</summary>
public static class ForecastError
{
    /// <summary>The share of the sunshine by which a forecast without skill errs.</summary>
    public const float OfSunshine = 0.48f;

    /// <summary>The error some days after the issue, as a share of that of a forecast without skill.</summary>
    public static float ShareAfter(float days) => Math.Min(0.12f + (0.104f * Math.Max(days, 0)), 1);

    /// <summary>The nearest value that a measure can have.</summary>
    public static float Possible(this WeatherMeasure measure, float value) =>
        measure switch
        {
            WeatherMeasure.Temperature => value,
            WeatherMeasure.Humidity or WeatherMeasure.Cloud => Math.Clamp(value, 0, 100),
            _ => Math.Max(value, 0),
        };
}
