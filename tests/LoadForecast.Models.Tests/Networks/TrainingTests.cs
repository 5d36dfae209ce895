using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Tests.Networks;

public class TrainingTests
{
    private static readonly ForecastSpec Next = new(Horizon.Next);

    [Theory]
    [InlineData("mse")]
    [InlineData("rmse")]
    [InlineData("mae")]
    [InlineData("mape")]
    [InlineData("quantile")]
    public void The_gradient_of_a_loss_is_its_slope(string loss)
    {
        var objective = new Objective(Enum.Parse<LossKind>(loss, ignoreCase: true), compressed: true);
        var scale = new Scale(0, 2, 2);
        Actual[] actuals = [new(3, scale, 1.5f), new(float.NaN, scale, 1), new(0.4f, scale, 0.5f), new(0, scale, 1)];
        float[] outputs = [.. Enumerable.Range(0, 32).Select(at => MathF.Sin(at + 1) / 4)],
            gradient = new float[32];
        double LossAt(int at, float shift) =>
            objective.Mean(
                objective.Evaluate([.. outputs.Select((value, i) => value + (i == at ? shift : 0))], actuals, new float[32])
            );

        objective.Evaluate(outputs, actuals, gradient);

        Assert.Contains(gradient, slope => slope != 0);
        Reference.AssertClose(
            outputs.Select((_, at) => (LossAt(at, 0.01f) - LossAt(at, -0.01f)) / 0.02),
            gradient.Select(slope => (double)slope),
            1e-3
        );
    }

    [Fact]
    public void The_loss_decides_what_is_forecast()
    {
        // Independent draws of 1, 2 or 9 kWh: the mean is 3.35, the median 2, and the least percentage error lies at 1.
        var random = new Random(1);
        Dataset data = Synthetic.Hourly(24 * 120, ("a", _ => random.NextDouble() switch
                {
                    < 0.4 => 1,
                    < 0.75 => 2,
                    _ => 9,
                }));
        double Forecast(string loss) => Trial.Run($"lstm loss={loss}", data, Next).Of("a").Values.Mean();

        Reference.AssertClose([3.35, 2, 1], [Forecast("mse"), Forecast("mae"), Forecast("mape")], 0.3);
    }

    [Fact]
    public void Quantiles_are_ordered_and_are_those_of_the_load()
    {
        var random = new Random(1);
        Trial trial = Trial.Run(
            "lstm loss=quantile intervals=native",
            Synthetic.Hourly(24 * 120, ("a", _ => 1 + random.NextDouble())),
            Next,
            testDays: 10
        );

        Reference.AssertClose(
            QuantileLevels.All.Select(level => 1 + level),
            trial.Of("a").Quantiles.Select(quantile => (double)quantile.Mean()),
            0.03
        );
        Assert.All(trial.Forecasts.Meters, meter => Assert.All(meter.Values.Measured(), forecast =>
            {
                float[] quantiles = [.. meter.Quantiles.Select(quantile => quantile[forecast.Step])];
                Assert.Equal(quantiles.Order(), quantiles);
                Assert.Equal(forecast.Value, quantiles[QuantileLevels.P50]);
            }));
    }

    [Theory]
    [InlineData("lstm", "next")]
    [InlineData("lstm engine=torch epochs=15", "next")]
    [InlineData("lstm preset=paper epochs=30", "next")]
    [InlineData("rnn", "next")]
    [InlineData("lstm", "day")]
    [InlineData("bpnn-t", "next")]
    [InlineData("elm", "next")]
    [InlineData("is-hf", "next")]
    public void A_model_learns_a_working_week_better_than_week_mean(string model, string horizon)
    {
        var random = new Random(1);
        Dataset office = Synthetic.Hourly(
            24 * 70,
            ("a", hour =>
                2 + (hour / 24 % 7 < 5 ? 6 * Math.Pow(Math.Sin(Math.PI * hour / 24), 2) : 0) + (0.3 * random.NextDouble())
            )
        );

        Assert.InRange(
            Trial.Run(model, office, new ForecastSpec(Horizon.Parse(horizon)), testDays: 7).Scores.Skill!.Value,
            60,
            100
        );
    }

    [Theory]
    [InlineData("next", 14)]
    [InlineData("day", 30)]
    public void With_little_data_the_default_is_still_close_to_week_mean(string horizon, int days) =>
        Assert.InRange(
            Trial
                .Run("pooled-lstm", Routines(1, days), new ForecastSpec(Horizon.Parse(horizon)), testDays: 4)
                .Scores.Skill!.Value,
            -20,
            100
        );

    [Fact]
    public void One_faulty_reading_or_one_giant_meter_does_not_spoil_a_pool()
    {
        Dataset data = Routines(4, 50);
        double Rmse(Func<int, float, float> change, string meter)
        {
            Trial trial = Trial.Run(
                "pooled-lstm",
                data.WithMeters([data.Meters[0].Changed(change), .. data.Meters.Skip(1)]),
                Next,
                testDays: 5
            );
            return trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan).ByMeter[meter].Rmse!.Value;
        }

        double clean = Rmse((_, kwh) => kwh, "0");

        Assert.InRange(Rmse((step, kwh) => step == data.First + 200 ? 99_999 : kwh, "0") / clean, 0, 1.15);
        Assert.InRange(Rmse((_, kwh) => 1000 * kwh, "1") / clean, 0, 1.15);
    }

    [Fact]
    public void A_home_with_solar_panels_is_forecast_through_zero()
    {
        var random = new Random(1);
        double[] sun = [.. Enumerable.Range(0, 70).Select(_ => 3 * random.NextDouble())];
        Dataset data = Synthetic.Hourly(
            24 * 70,
            ("a", hour => 0.4 - (sun[hour / 24] * Math.Max(0, -Math.Cos(Math.PI * hour / 12))))
        );

        Assert.InRange(Trial.Run("lstm", data, Next, testDays: 7).Scores.Skill!.Value, 60, 100);
    }

    [Fact]
    public void The_temperature_of_the_target_day_is_used()
    {
        var random = new Random(1);
        double[] celsius = [.. Enumerable.Range(0, 90).Select(_ => 20 * random.NextDouble())];
        Dataset bare = Synthetic.Hourly(24 * 90, ("a", hour => 25 - celsius[hour / 24]));
        Dataset withWeather = bare.WithTemperature(hour => celsius[hour / 24]);
        Scores Score(Dataset data) => Trial.Run("lstm", data, new ForecastSpec(Horizon.Day), testDays: 7).Scores;

        Assert.InRange(Score(withWeather).Rmse!.Value / Score(bare).Rmse!.Value, 0, 0.3);
    }

    [Fact]
    public void Patience_stops_training_and_the_learning_curve_is_saved()
    {
        IReadOnlyList<EpochLoss> Curve(string settings) =>
            Forecaster
                .Load(Trial.Run($"lstm epochs=60 {settings}", Synthetic.Homes(1, 20), Next).Forecaster.Save(), Catalogue.All)
                .Groups[0]
                .Model.LearningCurve;

        IReadOnlyList<EpochLoss> whole = Curve("patience=0 learning_rate=0.02"),
            stopped = Curve("patience=3 learning_rate=0.02");

        Assert.Equal(60, whole.Count);
        Assert.True(whole[^1].Training < whole[0].Training);
        Assert.Equal(whole.Take(stopped.Count), stopped);
        Assert.Equal(stopped.Min(epoch => epoch.Validation), stopped[^4].Validation);
        Assert.All(Curve("validation=0"), epoch => Assert.Null(epoch.Validation));
    }

    [Fact]
    public void An_LSTM_gives_its_cell_states_over_a_day()
    {
        Dataset data = Synthetic.Homes(1, 12);
        CellStates? States(string model) =>
            Trial.Run(model, data, Next).Forecaster.Groups[0].Model.CellStates(data.Histories()[0], data.End - 24, data.End);

        float[][][] values = States("lstm epochs=1 layers=3 units=5")!.Values;

        Assert.Equal((24, 3, 5), (values.Length, values[0].Length, values[0][0].Length));
        Assert.Equal(24, values.DistinctBy(step => step[0][0]).Count());
        Assert.Null(States("rnn epochs=1"));
    }

    [Fact]
    public void Another_seed_gives_another_network() =>
        Assert.NotEqual(
            Trial.Numbers(Trial.Run("lstm epochs=1", Synthetic.Homes(1, 12), Next, seed: 1).Forecasts),
            Trial.Numbers(Trial.Run("lstm epochs=1", Synthetic.Homes(1, 12), Next, seed: 2).Forecasts)
        );

    [Fact]
    public void A_network_too_large_for_memory_is_refused_before_it_starts() =>
        Assert.Contains(
            "Lower batch",
            Assert
                .Throws<InputException>(() => Trial.Run("lstm batch=2048 lookback=672 units=512", Synthetic.Homes(1, 12), Next))
                .Message
        );

    [Fact]
    public void A_delay_is_bridged_with_the_models_own_forecasts()
    {
        Dataset data = Synthetic.Hourly(240, ("a", hour => hour));
        var origin = new Origin(data.End + 5, data.End + 8, data.End);
        var rollout = new Rollout(GroupScales.Fit(data.Histories(), Scaling.Size), Memory: 1);

        IReadOnlyList<Prediction> counted = rollout.Forecast(
            [new ForecastRequest(data.Histories()[0], origin, new ModelState())],
            targets => [.. targets.Select(target => target.View.Load[target.Step - 1] + 1)]
        );

        Assert.Equal([245, 246, 247], counted[0].Values);
    }

    // Meters with the same daily wave at different hours, plus noise.
    private static Dataset Routines(int meters, int days)
    {
        var random = new Random(1);
        return Synthetic.Hourly(
            24 * days,
            [
                .. Enumerable
                    .Range(0, meters)
                    .Select(meter =>
                        (
                            $"{meter}",
                            (Func<int, double>)(
                                hour => 0.3 + (0.25 * Math.Sin((hour + (5 * meter)) * Math.PI / 12)) + (0.2 * random.NextDouble())
                            )
                        )
                    ),
            ]
        );
    }
}
