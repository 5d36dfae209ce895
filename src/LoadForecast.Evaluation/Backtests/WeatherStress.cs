using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Backtests;

/// <summary>
/// Chen's test of how much a model leans on exact weather: its scores with normal noise on the temperature of each hour that
/// is forecast, as the mean of five trials. The model is not fitted again, and earlier temperatures stay as recorded.
/// </summary>
/// <param name="Fahrenheit">The noise's standard deviation.</param>
public sealed record WeatherStress(int Fahrenheit, Scores Scores)
{
    private const int Trials = 5;
    private const int MostFahrenheit = 3;

    /// <summary>The scores that the test keeps.</summary>
    public static ScoreKind[] Kinds => [ScoreKind.Rmse, ScoreKind.Wape, ScoreKind.Mape, ScoreKind.Cover90];

    [JsonIgnore]
    public double Celsius => Math.Round(Fahrenheit * 5.0 / 9, 1);

    [JsonIgnore]
    public string Noise => Fahrenheit == 0 ? "as recorded" : FormattableString.Invariant($"{Celsius:0.0} °C ({Fahrenheit} °F)");

    /// <summary>From no noise up, or nothing if the entry does not ask for the test or has no temperature.</summary>
    public static IReadOnlyList<WeatherStress> Of(Backtest backtest, Forecaster forecaster, Work work)
    {
        Dataset data = backtest.Data;
        if (
            !forecaster.Entry.Options.IsOn(CommonOptions.StressTest)
            || data.Weather.Recorded.TemperatureShare(data.First, forecaster.Plan.Cutoff) <= Weather.NeededShare
        )
        {
            return [];
        }

        AsOf[] recorded = AsOf.Replay(
            data,
            backtest.Spec,
            backtest.Views[0].Origin.Start,
            backtest.Views[^1].Origin.End,
            TargetWeather.Recorded
        );
        Scores Trial(int trial, Work part)
        {
            Func<WeatherMeasure, int, float, float> noisy = Noisy(
                data,
                1 + (trial / Trials),
                new Random(Seeds.For(forecaster.Plan.Seed, $"stress {trial}"))
            );
            return backtest.Score(forecaster, recorded.Select(view => view.WithErrors(view.Origin.Start, noisy)), part).Meters;
        }

        // One trial at a time, because each holds a whole set of forecasts.
        const int Count = Trials * MostFahrenheit;
        return
        [
            new WeatherStress(0, Mean([backtest.Score(forecaster, recorded, work.Part(0, 0)).Meters])),
            .. Enumerable
                .Range(0, Count)
                .Select(trial => Trial(trial, work.Part((double)trial / Count, (trial + 1.0) / Count)))
                .Chunk(Trials)
                .Select((trials, level) => new WeatherStress(level + 1, Mean(trials))),
        ];
    }

    private static Func<WeatherMeasure, int, float, float> Noisy(Dataset data, int fahrenheit, Random random)
    {
        int stepsPerHour = data.Calendar.StepsPerDay / 24;
        Series recorded = data.Weather.Recorded.TemperatureC;
        double[] noise =
        [
            .. Enumerable.Range(0, (recorded.Length / stepsPerHour) + 1).Select(_ => random.NextNormal() * fahrenheit * 5 / 9),
        ];
        return (measure, step, value) =>
            measure == WeatherMeasure.Temperature ? value + (float)noise[(step - recorded.First) / stepsPerHour] : value;
    }

    private static Scores Mean(Scores[] trials) =>
        new()
        {
            Points = trials[0].Points,
            Rmse = trials.Average(scores => scores.Rmse),
            Wape = trials.Average(scores => scores.Wape),
            Mape = trials.Average(scores => scores.Mape),
            Cover90 = trials.Average(scores => scores.Cover90),
        };
}
