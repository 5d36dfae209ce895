using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Evaluation.Backtests;

/// <summary>
/// Chen's test of how much a model leans on exact weather: its scores with normal noise on the temperature of each hour that
/// is forecast, as the mean of five trials. The model is not fitted again, and earlier temperatures stay as recorded.
/// </summary>
/// <param name="Fahrenheit">The noise's standard deviation.</param>
public sealed record WeatherStress(int Fahrenheit, Scores Scores)
{
    private const int Trials = 5,
        MostFahrenheit = 3;

    /// <summary>The scores that the test keeps.</summary>
    public static ScoreKind[] Kinds => [ScoreKind.Rmse, ScoreKind.Wape, ScoreKind.Mape, ScoreKind.Cover90];

    [JsonIgnore]
    public string Noise =>
        Fahrenheit == 0 ? "as recorded" : FormattableString.Invariant($"{Fahrenheit} °F ({Fahrenheit * 5.0 / 9:0.0} °C)");

    /// <summary>From no noise up, or nothing if the entry does not ask for the test or has no weather.</summary>
    public static IReadOnlyList<WeatherStress> Of(Backtest backtest, Forecaster forecaster, Scores asRecorded, Work work)
    {
        if (!forecaster.Entry.Options.Boolean(CommonOptions.StressTest) || !backtest.HasWeather)
        {
            return [];
        }

        forecaster = forecaster with { Explains = false };
        Scores Trial(int trial, Work part)
        {
            Dataset data = backtest.Data with
            {
                Outlook = Noisy(
                    backtest.Data,
                    1 + (trial / Trials),
                    new Random(Seeds.For(forecaster.Plan.Seed, $"stress {trial}"))
                ),
            };
            return backtest
                .Score(forecaster.Forecast(data, backtest.Origins, forecaster.NewState(), part), forecaster.Plan)
                .Meters;
        }

        // One trial at a time, because each holds a whole set of forecasts.
        const int Count = Trials * MostFahrenheit;
        return
        [
            new WeatherStress(0, Mean([asRecorded])),
            .. Enumerable
                .Range(0, Count)
                .Select(trial => Trial(trial, work.Part((double)trial / Count, (trial + 1.0) / Count)))
                .Chunk(Trials)
                .Select((trials, level) => new WeatherStress(level + 1, Mean(trials))),
        ];
    }

    private static Weather Noisy(Dataset data, int fahrenheit, Random random)
    {
        int stepsPerHour = data.Calendar.StepsPerDay / 24;
        Series recorded = data.Weather.TemperatureC;
        double[] noise =
        [
            .. Enumerable.Range(0, (recorded.Length / stepsPerHour) + 1).Select(_ => random.NextNormal() * fahrenheit * 5 / 9),
        ];
        return default(Weather) with
        {
            TemperatureC = recorded.Map((step, celsius) => celsius + (float)noise[(step - recorded.First) / stepsPerHour]),
        };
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
