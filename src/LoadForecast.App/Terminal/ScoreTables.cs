using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.App.Terminal;

internal sealed record BacktestResult(
    string Model,
    ForecastSet Forecasts,
    Scorecard Scores,
    IReadOnlyList<WeatherStress> Stress,
    IReadOnlyList<string> Notes,
    TimeSpan Training
);

internal static class ScoreTables
{
    public static void Print(IEnumerable<BacktestResult> results)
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

        Console.WriteLine(
            $"Training: {string.Join(", ", ranked.Select(result => $"{result.Model} {result.Training.TotalSeconds:0.0} s"))}."
        );
    }

    private static IEnumerable<(string, Scores)> Rows(string model, TotalScores total)
    {
        string name = total.Id == Meter.TotalId ? model : $"{model} {InputException.Printable(total.Id)}";
        return total.ForecastOfSum is { } direct
            ? [($"{name}, summed", total.SumOfForecasts), ($"{name}, direct", direct)]
            : [($"{name}, summed", total.SumOfForecasts)];
    }

    private static void Print(IEnumerable<(string Name, Scores Scores)> rows, params ScoreKind[] kinds) =>
        TextTable.Print(
            ["Model", .. kinds.Select(kind => kind.Heading)],
            rows.Select(row => (string[])[row.Name, .. kinds.Select(kind => kind.Format(row.Scores))]),
            numeric: true
        );
}
