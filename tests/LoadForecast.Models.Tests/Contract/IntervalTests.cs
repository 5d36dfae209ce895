using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using static LoadForecast.Core.Numerics.QuantileLevels;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>Conformal intervals around real families, on noise whose true quantiles are known.</summary>
public class IntervalTests
{
    private const double Width90 = 2 * 1.645;

    private static readonly ForecastSpec Day = new(Horizon.Day);

    private readonly Random _random = new(1);

    [Theory]
    [InlineData("day", 0)]
    [InlineData("day", 36)]
    [InlineData("next", 0)]
    public void Coverage_survives_a_season_with_three_times_the_noise(string horizon, double delay)
    {
        Dataset data = Synthetic.Hourly(
            24 * 300,
            ("a", hour => 50 + (Math.Clamp((hour / 24 / 10.0) - 19, 1, 3) * _random.NextNormal()))
        );

        Trial trial = Trial.Run("empirical-mean", data, new ForecastSpec(Horizon.Parse(horizon), delay), testDays: 100);

        Assert.InRange(trial.Scores.Cover90!.Value, 87.5, 92.5);
        Assert.InRange(trial.Scores.Cover80!.Value, 77, 83);
        Assert.Equal(3, Width(trial.Of("a")).From(data.End - (24 * 20)).Mean() / Width90, 0.6);
    }

    [Fact]
    public void The_width_follows_the_time_of_day()
    {
        Dataset data = Synthetic.Hourly(24 * 300, ("a", hour => 50 + ((hour % 24 < 12 ? 1 : 4) * _random.NextNormal())));

        Series width = Width(Trial.Run("empirical-mean", data, Day, testDays: 30).Of("a"));

        double At(int slot) =>
            width.Measured().Where(value => data.Calendar[value.Step].Slot == slot).Average(value => value.Value);
        Assert.Equal(1, At(6) / Width90, 0.2);
        Assert.Equal(4, At(18) / Width90, 0.7);
    }

    [Fact]
    public void The_width_follows_the_level_within_a_day()
    {
        Dataset data = Synthetic.Hourly(
            24 * 100,
            ("a", hour => (hour < 24 * 99 ? 10 : 100) * (1 + (0.05 * _random.NextNormal())))
        );

        Series width = Width(Trial.Run("last-value", data, new ForecastSpec(Horizon.Next)).Of("a"));

        Assert.InRange(width[data.End - 20] / width[data.End - 30], 6, 14);
    }

    [Fact]
    public void The_width_grows_while_a_meter_is_silent()
    {
        Dataset data = Synthetic.Hourly(
            24 * 122,
            ("a", hour => hour is < 24 * 100 or >= 24 * 121 ? 50 + _random.NextNormal() : double.NaN)
        );

        Series width = Width(Trial.Run("empirical-mean", data, Day, testDays: 22).Of("a"));

        Assert.Equal(2, width.From(data.End - 24).Mean() / width.Before(width.First + 24).Mean(), 0.1);
    }

    [Fact]
    public void A_meter_that_is_back_after_being_given_up_gets_its_old_width()
    {
        Dataset data = Synthetic.Hourly(
            24 * 100,
            ("a", hour => hour is < 24 * 50 or >= 24 * 90 ? 50 + _random.NextNormal() : double.NaN),
            ("b", hour => hour % 24)
        );

        Series width = Width(Trial.Run("empirical-mean", data, Day, testDays: 55).Of("a"));

        Assert.Equal(1, width.From(data.End - 24).Mean() / Width90, 0.3);
    }

    [Fact]
    public void Skewed_errors_give_skewed_intervals()
    {
        Dataset data = Synthetic.Hourly(24 * 900, ("a", _ => 5 - Math.Log(1 - _random.NextDouble())));

        MeterForecast forecast = Trial.Run("empirical-mean", data, Day, testDays: 30).Of("a");

        Reference.AssertClose(
            All.Select(level => 5 - Math.Log(1 - level)),
            forecast.Quantiles.Select(quantile => (double)quantile.Mean()),
            0.25
        );
    }

    [Fact]
    public void A_first_forecast_has_the_width_of_errors_on_days_that_the_model_had_not_seen()
    {
        Dataset data = Synthetic.Hourly(24 * 100, ("a", _ => 50 + _random.NextNormal()));
        float WidthWith(string intervals)
        {
            // One neighbour gives each of its own training readings back exactly.
            var spec = new ForecastSpec(Horizon.Next);
            Entry entry = Catalogue.All.Entry("knn", spec.Horizon, Synthetic.Settings($"neighbours=1 intervals={intervals}"));
            Origin origin = OneOffForecast.ChooseOrigin(data, spec, null);
            return Width(
                    OneOffForecast
                        .Run(
                            entry,
                            TrainingPlan.Make(entry, data, spec, origin.Cutoff, 0),
                            data,
                            AsOf.Issue(data, spec, origin, TargetWeather.Recorded),
                            new Work()
                        )
                        .Forecasts.Nearest.Meters[0]
                )
                .Mean();
        }

        Assert.Equal(Math.Sqrt(2), WidthWith("calibrated") / Width90, 0.4);
        Assert.InRange(WidthWith("quick"), 0, 1);
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(1, 16)]
    public void The_totals_width_comes_from_its_own_errors(double shared, double spread)
    {
        double[] common = [.. Enumerable.Range(0, 24 * 300).Select(_ => _random.NextNormal())];
        Dataset data = Synthetic.Hourly(
            common.Length,
            [
                .. Enumerable
                    .Range(0, 16)
                    .Select(i =>
                        ($"m{i}", (Func<int, double>)(hour => 50 + double.Lerp(_random.NextNormal(), common[hour], shared)))
                    ),
            ]
        );

        Trial trial = Trial.Run("empirical-mean", data, Day, testDays: 60);

        Assert.Equal(1, Width(trial.Forecasts.Totals[0].Sum).Mean() / (spread * Width90), 0.12);
        Assert.InRange(
            trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan).Totals[0].SumOfForecasts.Cover90!.Value,
            87.5,
            92.5
        );
    }

    private static Series Width(MeterForecast forecast) =>
        forecast.Quantiles[P95].Map((step, high) => high - forecast.Quantiles[P05][step]);
}
