using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.App.Terminal;

internal sealed record BacktestResult(
    string Model,
    ForecastsByLead Forecasts,
    Scorecard Scores,
    IReadOnlyList<WeatherStress> Stress,
    IReadOnlyList<string> Notes,
    TimeSpan Training
)
{
    public bool UsesWeather { get; init; }

    public SimulatedWeatherForecast? WithWeatherForecast { get; init; }
}

internal static class ScoreTables
{
    public static void Print(IEnumerable<BacktestResult> results, ForecastSpec spec)
    {
        BacktestResult[] ranked = [.. results.OrderBy(result => result.Scores.Meters.Rmse)];
        Scores any = ranked[0].Scores.Meters;
        IEnumerable<(string, Scores)> meters = ranked.Select(result => (result.Model, result.Scores.Meters));

        Console.WriteLine(
            $"\nSingle meters, on {Wording.Count(any.Points, "reading")} ({any.ZeroActuals:N0} at zero, left out of MAPE). Skill is the cut in RMSE against week-mean."
        );
        Print(meters, ScoreKind.Rmse, ScoreKind.Mae, ScoreKind.Wape, ScoreKind.Mape, ScoreKind.Bias, ScoreKind.Skill);
        Print(meters, ScoreKind.Nrmse, ScoreKind.Rrmse, ScoreKind.PeakSize, ScoreKind.PeakTime);
        Console.WriteLine("Intervals");
        Print(meters, ScoreKind.OfIntervals);
        if (ranked[0].Scores.ByMeter.Count > 1)
        {
            Console.WriteLine("Totals, as the sum of the meters' forecasts and as forecast directly");
            Print(
                ranked.SelectMany(result => result.Scores.Totals.SelectMany(total => Rows(result.Model, total))),
                ScoreKind.Rmse,
                ScoreKind.Wape,
                ScoreKind.Mape,
                ScoreKind.Bias,
                ScoreKind.Skill,
                ScoreKind.Cover90
            );
        }

        if (spec.Horizon.Count > 1)
        {
            Console.WriteLine("By lead");
            PrintLevels(
                ranked.SelectMany(result =>
                    result.Scores.ByLead.Select(
                        (lead, at) =>
                            ($"{result.Model}, {spec.Horizon.NameOfLead(at).ToLowerInvariant()}", lead.Meters, lead.Total)
                    )
                )
            );
        }

        if (ranked.Any(result => result.WithWeatherForecast is not null))
        {
            Console.WriteLine("To expect with a weather forecast, whose errors are simulated");
            PrintLevels(
                from result in ranked
                let scores = result.WithWeatherForecast
                where scores is not null
                select (result.Model, scores.Meters, scores.Total)
            );
        }

        if (ranked.Any(result => result.Stress.Count > 0))
        {
            Console.WriteLine(
                "Weather stress test: with noise on the temperature of the span that is forecast, as the mean of five trials"
            );
            Print(
                ranked.SelectMany(result => result.Stress.Select(level => ($"{result.Model}, {level.Noise}", level.Scores))),
                WeatherStress.Kinds
            );
        }

        IEnumerable<string> trainingTimes = ranked.Select(result => $"{result.Model} {result.Training.TotalSeconds:0.0} s");
        Console.WriteLine($"Training: {string.Join(", ", trainingTimes)}.");
    }

    private static IEnumerable<(string, Scores)> Rows(string model, TotalScores total)
    {
        string name = total.Id == Meter.TotalId ? model : $"{model} {InputException.Printable(total.Id)}";
        return total.ForecastOfSum is { } direct
            ? [($"{name}, summed", total.SumOfForecasts), ($"{name}, direct", direct)]
            : [($"{name}, summed", total.SumOfForecasts)];
    }

    private static void PrintLevels(IEnumerable<(string Name, Scores Meters, Scores Total)> rows)
    {
        ScoreKind[] kinds = [ScoreKind.Wape, ScoreKind.Bias, ScoreKind.Cover90];
        TextTable.Print(
            ["Model", .. kinds.Select(kind => $"Total {kind.Heading}"), .. kinds.Select(kind => $"Meters {kind.Heading}")],
            rows.Select(row =>
                (string[])
                    [row.Name, .. kinds.Select(kind => kind.Format(row.Total)), .. kinds.Select(kind => kind.Format(row.Meters))]
            ),
            numeric: true
        );
    }

    private static void Print(IEnumerable<(string Name, Scores Scores)> rows, params ScoreKind[] kinds) =>
        TextTable.Print(
            ["Model", .. kinds.Select(kind => kind.Heading)],
            rows.Select(row => (string[])[row.Name, .. kinds.Select(kind => kind.Format(row.Scores))]),
            numeric: true
        );
}
