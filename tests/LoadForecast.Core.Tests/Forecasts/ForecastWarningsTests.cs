using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Core.Tests.Forecasts;

public class ForecastWarningsTests
{
    [Theory]
    [InlineData(0, 21, "")]
    [InlineData(0, 33, "The temperature reaches 33 °C, but the highest in training was 20 °C.")]
    [InlineData(0, -5, "The temperature reaches -5 °C, but the lowest in training was 10 °C.")]
    [InlineData(0, double.NaN, "The weather has no temperature for some of the forecast's span")]
    [InlineData(5, 15, "The readings end 5 days before the forecast starts.")]
    public void Stale_readings_and_unseen_weather_are_named(int daysLate, double celsius, string warning)
    {
        Dataset plain = Synthetic.Hourly(240, ("a", _ => 1));
        Series heat = Synthetic.Series(plain.First, 480, hour => hour < 240 ? 10 + (hour % 11) : celsius);
        (Dataset data, var spec) = (plain.WithWeather(new Weather(heat)), new ForecastSpec(Horizon.Day));

        string[] warnings =
        [
            .. ForecastWarnings.Of(
                data,
                [AsOf.Issue(data, spec, spec.OriginAt(data.End + (24 * daysLate), data.Calendar), TargetWeather.Recorded)]
            ),
        ];

        Assert.Equal(warning == "" ? 0 : 1, warnings.Length);
        Assert.All(warnings, given => Assert.StartsWith(warning, given));
    }
}
