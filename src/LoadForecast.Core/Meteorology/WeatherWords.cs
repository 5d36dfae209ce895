namespace LoadForecast.Core.Meteorology;

public static class WeatherWords
{
    public static string InWords(this WeatherMeasure measure) =>
        measure == WeatherMeasure.Cloud ? "cloud cover" : measure.ToString().ToLowerInvariant();

    /// <summary>"temperature, wind and cloud cover".</summary>
    public static string InWords(this IEnumerable<WeatherMeasure> measures) =>
        measures.Select(InWords).ToArray() is [.. var others, var last] && others.Length > 0
            ? $"{string.Join(", ", others)} and {last}"
            : string.Concat(measures.Select(InWords));

    public static string Unit(this WeatherMeasure measure) =>
        measure switch
        {
            WeatherMeasure.Temperature => "°C",
            WeatherMeasure.Wind => "m/s",
            WeatherMeasure.Sunshine => "W/m²",
            _ => "%",
        };
}
