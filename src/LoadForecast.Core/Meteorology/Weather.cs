using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Meteorology;

// The numbers are stored.
public enum WeatherMeasure : byte
{
    Temperature = 0,
    Humidity = 1,
    Wind = 2,
    Sunshine = 3,
    Cloud = 4,
}

/// <summary>Weather on the portfolio's grid. Any of the series may be empty.</summary>
public readonly record struct Weather(
    Series TemperatureC,
    Series HumidityPercent = default,
    Series WindSpeedMs = default,
    Series SolarWm2 = default,
    Series CloudCoverPercent = default
)
{
    /// <summary>Models use a measure only if it covers more than this share of their training period.</summary>
    public const double NeededShare = 0.5;

    public static IReadOnlyList<WeatherMeasure> Measures { get; } = Enum.GetValues<WeatherMeasure>();

    /// <summary>The measures that have a value at all.</summary>
    public IEnumerable<WeatherMeasure> Present => Measures.Where(Has);

    public Series this[WeatherMeasure measure] =>
        measure switch
        {
            WeatherMeasure.Temperature => TemperatureC,
            WeatherMeasure.Humidity => HumidityPercent,
            WeatherMeasure.Wind => WindSpeedMs,
            WeatherMeasure.Sunshine => SolarWm2,
            _ => CloudCoverPercent,
        };

    public static Weather Of(Func<WeatherMeasure, Series> series) =>
        new(
            series(WeatherMeasure.Temperature),
            series(WeatherMeasure.Humidity),
            series(WeatherMeasure.Wind),
            series(WeatherMeasure.Sunshine),
            series(WeatherMeasure.Cloud)
        );

    /// <summary>The share of a span's steps that have a value.</summary>
    public double Share(WeatherMeasure measure, int first, int end) =>
        (double)this[measure].Between(first, end).CountMeasured() / Math.Max(end - first, 1);

    /// <summary>The same, of the measure that covers most of the span.</summary>
    public double BestShare(int first, int end)
    {
        Weather weather = this;
        return Measures.Max(measure => weather.Share(measure, first, end));
    }

    public double TemperatureShare(int first, int end) => Share(WeatherMeasure.Temperature, first, end);

    /// <summary>A record for each step that has a value.</summary>
    public IEnumerable<WeatherRecord> Records(TimeGrid grid, string location = "")
    {
        Weather weather = this;
        return Series
            .Overlay(Measures.Select(measure => weather[measure]))
            .Measured()
            .Select(at => new WeatherRecord(
                grid.StartOf(at.Step),
                weather.TemperatureC[at.Step],
                weather.HumidityPercent[at.Step],
                weather.WindSpeedMs[at.Step],
                weather.SolarWm2[at.Step],
                weather.CloudCoverPercent[at.Step]
            )
            {
                Location = location,
            });
    }

    public Weather Before(int end) => Between(int.MinValue, end);

    public Weather Between(int first, int end) =>
        new(
            TemperatureC.Between(first, end),
            HumidityPercent.Between(first, end),
            WindSpeedMs.Between(first, end),
            SolarWm2.Between(first, end),
            CloudCoverPercent.Between(first, end)
        );

    private bool Has(WeatherMeasure measure) => !this[measure].IsEmpty;
}
