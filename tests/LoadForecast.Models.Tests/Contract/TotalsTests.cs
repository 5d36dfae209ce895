using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>Segments, reconciliation and the weather stress test.</summary>
public class TotalsTests
{
    private static readonly ForecastSpec Day = new(Horizon.Day);
    private static readonly Dataset Homes = WithTariffs(Synthetic.Homes(count: 12, days: 70));

    [Fact]
    public void The_meters_add_up_to_their_segments_and_to_the_portfolio()
    {
        ForecastSet forecasts = Trial.Run("mape-min segments=tariff reconcile=true", Homes, Day, testDays: 7).Forecasts;

        Assert.Equal(
            [("(total)", 12), ("(tariff=)", 1), ("(tariff=flat)", 5), ("(tariff=tou)", 6)],
            forecasts.Totals.Select(total => (total.Sum.MeterId, total.MeterIds.Count))
        );
        Assert.All(forecasts.Totals, total =>
            Assert.All(total.Sum.Values.Measured(), sum =>
                Assert.Equal(
                    forecasts.Meters.Where(meter => total.MeterIds.Contains(meter.MeterId)).Sum(meter => meter.Values[sum.Step]),
                    sum.Value,
                    1e-4
                )
            )
        );
        Assert.All(forecasts.Totals, total =>
            Assert.Equal((7, total.MeterIds.Count == 1), (total.Sum.Quantiles.Count, total.Direct.IsEmpty))
        );
    }

    [Fact]
    public void Reconciling_lifts_meters_whose_sum_runs_low_towards_the_totals_own_forecast()
    {
        // mape-min forecasts each noisy home low, and their smoother total far less so.
        Scores Total(string settings) =>
            Score(Trial.Run($"mape-min {settings}", Homes, Day, testDays: 14)).Totals[0].SumOfForecasts;

        (Scores plain, Scores reconciled) = (Total(""), Total("reconcile=true"));

        Assert.InRange(plain.Bias!.Value, -60, -15);
        Assert.InRange(reconciled.Bias!.Value, plain.Bias.Value + 5, 0);
        Assert.True(reconciled.Rmse < plain.Rmse);
    }

    [Fact]
    public void A_totals_model_that_has_done_worse_is_not_followed()
    {
        // One neighbour learns each strictly repeating meter exactly, but not their sum, which repeats far more rarely.
        Dataset data = Synthetic.Hourly(24 * 30, ("a", hour => 10 + (hour % 29)), ("b", hour => 10 + (hour * 7 % 31)));

        Scorecard scores = Score(Trial.Run("knn neighbours=1 lookback=1 reconcile=true", data, new ForecastSpec(Horizon.Next)));

        Assert.InRange(scores.Totals[0].ForecastOfSum!.Mae!.Value, 1, 100);
        Assert.InRange(scores.Meters.Mae!.Value, 0, 1e-3);
    }

    [Fact]
    public void An_unknown_attribute_is_refused_with_the_known_ones() =>
        Assert.EndsWith(
            "Choose from tariff.",
            Assert.Throws<InputException>(() => Trial.Run("week-mean segments=region", Homes, Day)).Message
        );

    [Fact]
    public void The_stress_test_adds_noise_of_the_stated_size_to_the_temperature()
    {
        var random = new Random(1);
        double[] heat =
        [
            .. Enumerable.Range(0, 24 * 50).Select(hour => (random.NextDouble() - 0.5) * (hour < 24 * 30 ? 100 : 50)),
        ];
        Trial trial = Trial.Run(
            "vanilla stress_test=true",
            Synthetic.Hourly(heat.Length, ("a", hour => 200 + (1.8 * heat[hour]))).WithTemperature(hour => heat[hour]),
            Day,
            testDays: 14
        );

        // The load is the temperature in Fahrenheit plus a constant, so the error is the noise.
        Reference.AssertClose(
            [0, 1, 2, 3],
            trial.Backtest.Test(trial.Forecaster, new Work()).Stress.Select(level => level.Scores.Rmse!.Value),
            0.15
        );
    }

    [Fact]
    public void Spoilt_weather_stands_in_only_over_the_span_that_is_forecast()
    {
        Dataset data = Synthetic.Hourly(72, ("a", _ => 1)).WithTemperature(_ => 10);
        var view = AsOf.Issue(data, Day, Day.OriginAt(data.First + 24, data.Calendar), TargetWeather.Recorded);

        MeterHistory meter = view.WithErrors(view.Origin.Start, (_, _, celsius) => celsius + 10).History(data.Meters[0]);

        Assert.Equal(
            [10, 20, 20, 10],
            new[] { 23, 24, 47, 48 }.Select(hour => meter.WeatherAt(WeatherMeasure.Temperature, data.First + hour))
        );
    }

    private static Scorecard Score(Trial trial) => trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan);

    private static Dataset WithTariffs(Dataset data) =>
        data.WithMeters(
            data.Meters.Select(
                (meter, i) =>
                    meter with
                    {
                        Attributes = Synthetic.Settings(
                            i == 0 ? ""
                            : i % 2 == 0 ? "tariff=flat"
                            : "tariff=tou"
                        ),
                    }
            )
        );
}
