using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class LearningTests
{
    private static readonly ForecastSpec Day = new(Horizon.Day);

    public static TheoryData<string> Models { get; } =
    ["gbm trees=150", "quantile-net runs=1 units=32", "expert runs=1 day_runs=1 steps=300"];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_meter_that_was_not_seen_in_training_is_forecast_about_as_well_as_those_that_were(string model)
    {
        Dataset all = Offices.Make(4, 150);
        Trial trial = Trial.Run(
            $"{model} intervals=quick forecast_of_sum=false",
            all.WithMeters(all.Meters.Take(3)),
            Day,
            testDays: 21
        );

        ForecastsByLead forecasts = trial.Forecaster.Forecast(all, trial.Backtest.Views, trial.Forecaster.NewState(), new Work());

        IReadOnlyDictionary<string, Scores> scores = Scorecard.Of(all, forecasts, trial.Forecaster.Plan).ByMeter;
        Assert.Empty(forecasts.Nearest.Meters[3].Fallbacks);
        Assert.InRange(scores["office 3"].Skill!.Value, 80, 100);
        Assert.InRange(scores["office 4"].Wape!.Value / scores["office 3"].Wape!.Value, 0.5, 1.3);
    }

    [Fact]
    public void Training_that_diverges_falls_back_and_says_so()
    {
        MeterForecast forecast = Trial
            .Run("resnet-plus learning_rate=1 weight_decay=0 epochs=10 runs=1 passes=0", Offices.Make(1, 60), Day)
            .Forecasts.Meters[0];

        Assert.Contains(forecast.Fallbacks, span => span.Reason == FallbackReason.Implausible);
        Assert.All(forecast.Values.Measured(), value => Assert.InRange(value.Value, 0, 1500));
    }

    [Theory]
    [MemberData(nameof(Models))]
    [InlineData("auto budget_minutes=0.01 reconcile=false")]
    [InlineData("dnn grouping=all epochs=20")]
    public void One_faulty_reading_moves_neither_a_known_meter_nor_an_unseen_one(string model)
    {
        Dataset clean = Offices.Make(2, 60),
            faulty = clean.WithMeters(
                clean.Meters.Select(meter => meter.Changed((step, kwh) => step == clean.End - (6 * 24) - 5 ? 99_999 : kwh))
            );
        Trial trial = Trial.Run(model, clean.WithMeters(clean.Meters.Take(1)), Day, testDays: 7);
        IEnumerable<double> Highs(Dataset data) =>
            trial
                .Forecaster.Forecast(data, trial.Backtest.Views, trial.Forecaster.NewState(), new Work())
                .Nearest.Meters.Select(meter => Math.Log(meter.Quantiles[QuantileLevels.P95].Mean()));

        Reference.AssertClose(Highs(clean), Highs(faulty), 0.05);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Load_that_crosses_zero_is_learned_with_a_long_delay(string model) =>
        Assert.InRange(
            Trial
                .Run(
                    $"{model} intervals=quick",
                    Offices.Make(1, 200, shift: -35),
                    new ForecastSpec(Horizon.Day, 36),
                    testDays: 21
                )
                .Scores.Skill!.Value,
            70,
            100
        );

    [Theory]
    [InlineData("gbm")]
    [InlineData("quantile-net runs=1 units=32")]
    public void A_delay_is_learned_directly(string model)
    {
        // Each reading is the one six hours before plus noise. Given a delay of five hours, that one is the latest known.
        var random = new Random(1);
        List<double> load = [.. Enumerable.Repeat(0.0, 6)];
        Dataset data = Synthetic.Hourly(24 * 150, ("a", hour => 20 + Next()));
        double Next()
        {
            load.Add((0.8 * load[^6]) + random.NextNormal());
            return load[^1];
        }

        Assert.InRange(
            Trial.Run($"{model} intervals=quick", data, new ForecastSpec(Horizon.Next, 5), testDays: 20).Scores.Rmse!.Value,
            0.9,
            1.15
        );
    }

    [Fact]
    public void The_expert_takes_a_hot_climate_as_it_takes_a_cold_one()
    {
        Dataset cold = Offices.Make(1, 120),
            hot = cold.WithTemperature(hour => 30 + (cold.Weather.Recorded.TemperatureC[cold.First + hour] / 3));
        double Wape(Dataset data) =>
            Trial.Run("expert runs=1 day_runs=1 steps=100 intervals=quick", data, Day, testDays: 14).Scores.Wape!.Value;

        Assert.Equal(Wape(cold), Wape(hot), 0.05);
    }

    [Fact]
    public void The_quantile_net_gives_the_mean_of_skewed_load_and_not_its_median()
    {
        var random = new Random(1);
        Dataset data = Synthetic.Hourly(24 * 900, ("a", _ => -Math.Log(1 - random.NextDouble())));

        MeterForecast forecast = Trial
            .Run(
                "quantile-net runs=1 units=8 epochs=4 dropout=0 intervals=native",
                data,
                new ForecastSpec(Horizon.Next),
                testDays: 10
            )
            .Of("a");

        Assert.Equal(1, forecast.Values.Mean(), 0.08);
        Reference.AssertClose(
            QuantileLevels.All.Select(level => -Math.Log(1 - level)),
            forecast.Quantiles.Select(quantile => (double)quantile.Mean()),
            0.2
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_history_shorter_than_the_delay_falls_back_and_says_so(string model)
    {
        Trial trial = Trial.Run(model, Offices.Make(1, 24), new ForecastSpec(Horizon.Day, 12 * 24));

        Assert.Contains("too short", Assert.Single(trial.Notes));
        Assert.Equal(
            48,
            Forecaster
                .Load(trial.Forecaster.Save(), Catalogue.All)
                .Forecast(trial.Backtest.Data, trial.Backtest.Views, trial.Forecaster.NewState(), new Work())
                .Nearest.Meters[0]
                .Values.CountMeasured()
        );
    }
}
