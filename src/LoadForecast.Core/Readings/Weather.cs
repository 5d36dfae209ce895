namespace LoadForecast.Core.Readings;

/// <summary>Weather on the portfolio's grid. Any of the series may be empty.</summary>
public readonly record struct Weather(Series TemperatureC, Series HumidityPercent, Series WindSpeedMs, Series SolarWm2)
{
    public Weather Before(int end) =>
        new(TemperatureC.Before(end), HumidityPercent.Before(end), WindSpeedMs.Before(end), SolarWm2.Before(end));
}
