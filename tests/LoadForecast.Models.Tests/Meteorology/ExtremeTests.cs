using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Models.Tests.Meteorology;

public class ExtremeTests
{
    private static readonly ForecastSpec AtTheGate = new(Horizon.Day, DelayHours: 24);

    [Theory]
    [InlineData("response", 24, 14)]
    [InlineData("gbm trees=40", 24, 14)]
    [InlineData("auto budget_minutes=0.05", 24, 14)]
    [InlineData("gbm trees=40", 10, -14)]
    [InlineData("auto budget_minutes=0.05", 10, -14)]
    public void Load_keeps_rising_in_weather_far_beyond_the_training(string model, double mean, double spell)
    {
        Trial trial = Trial.Run(
            model,
            Climates.Town(Climates.Temperatures(84, mean).WithSpell(81, spell)),
            AtTheGate,
            testDays: 4
        );

        // The load is a third above the usual, and no reading has shown that yet.
        Assert.InRange(trial.Bias(82), -5, 6);
    }

    [Fact]
    public void The_first_days_of_a_heat_wave_teach_a_steeper_slope()
    {
        double[] celsius = Climates.Temperatures(88, 22).WithSpell(80, 14);

        Trial trial = Trial.Run(
            "response",
            Climates.Town(celsius, hour => Climates.Load(hour, celsius[hour]) + (4 * Math.Max(celsius[hour] - 31, 0))),
            AtTheGate,
            testDays: 8
        );

        Assert.InRange(trial.Bias(81), -25, -6);
        Assert.InRange(trial.Bias(84, days: 4), -4, 4);
    }

    [Fact]
    public void Heating_that_runs_around_the_clock_in_a_freeze_gets_no_deeper_rhythm()
    {
        // Heating peaks each morning, but by no more than it does at 3 °C.
        double[] celsius = Climates.Temperatures(84, 10).WithSpell(80, -20);
        double Rhythm(int hour) => 2 * Math.Clamp(15 - celsius[hour], 0, 12) * Math.Sin(hour * Math.PI / 12);

        Trial trial = Trial.Run(
            "response",
            Climates.Town(celsius, hour => Climates.Load(hour, celsius[hour]) + Rhythm(hour)),
            AtTheGate,
            testDays: 4
        );

        int day = trial.Forecasts.First + 24;
        float Excess(int hour) => trial.Of("m0").Values[day + hour] - trial.Backtest.Data.Meters[0].Load[day + hour];

        // The true rhythm spans 48 kWh. One that grew with the cold would be more than twice as deep.
        Assert.InRange(Excess(6) - Excess(18), -20, 45);
    }

    [Fact]
    public void The_band_widens_with_the_distance_from_the_weather_that_was_seen()
    {
        Trial trial = Trial.Run(
            "response",
            Climates.Town(Climates.Temperatures(84, 10).WithSpell(82, -14)),
            AtTheGate,
            testDays: 4
        );

        MeterForecast forecast = trial.Forecasts.Meters[0];
        float Width(int day) =>
            forecast
                .Quantiles[QuantileLevels.P95]
                .Map((step, kwh) => kwh - forecast.Quantiles[QuantileLevels.P05][step])
                .From(trial.Forecasts.First + (24 * day))
                .Before(trial.Forecasts.First + (24 * (day + 1)))
                .Mean();
        Assert.InRange(Width(3) / Width(0), 2, 20);
    }
}
