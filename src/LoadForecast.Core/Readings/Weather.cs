namespace LoadForecast.Core.Readings;

/// <summary>Weather on the portfolio's grid. Any of the series may be empty.</summary>
public readonly record struct Weather(Series TemperatureC, Series HumidityPercent, Series WindSpeedMs, Series SolarWm2)
{
    /// <summary>Models use the temperature only if it covers more than this share of their training period.</summary>
    public const double NeededShare = 0.5;

    /// <summary>The share of a span's steps that have a temperature.</summary>
    public double TemperatureShare(int first, int end) =>
        (double)TemperatureC.Between(first, end).CountMeasured() / Math.Max(end - first, 1);

    public Weather Before(int end) =>
        new(TemperatureC.Before(end), HumidityPercent.Before(end), WindSpeedMs.Before(end), SolarWm2.Before(end));
}
