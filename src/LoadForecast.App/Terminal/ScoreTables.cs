using LoadForecast.Core;
using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Scoring;

namespace LoadForecast.App.Terminal;

internal sealed record BacktestResult(string Model, ForecastSet Forecasts, Scorecard Scores, TimeSpan Training);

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
        if (ranked.Any(result => result.Scores.Meters.Pinball is not null))
        {
            Console.WriteLine("Intervals");
            Print(meters.Where(row => row.Item2.Pinball is not null), ScoreKind.OfIntervals);
        }

        if (ranked[0].Scores.ByMeter.Count > 1)
        {
            Console.WriteLine("The portfolio's total, as the sum of the meters' forecasts and as forecast directly");
            Print(
                ranked.SelectMany(result =>
                    result.Scores.ForecastOfSum is { } direct
                        ? new[] { ($"{result.Model}, summed", result.Scores.SumOfForecasts), ($"{result.Model}, direct", direct) }
                        : [($"{result.Model}, summed", result.Scores.SumOfForecasts)]
                ),
                ScoreKind.Rmse,
                ScoreKind.Wape,
                ScoreKind.Mape,
                ScoreKind.Bias,
                ScoreKind.Skill
            );
        }

        Console.WriteLine(
            $"Training: {string.Join(", ", ranked.Select(result => $"{result.Model} {result.Training.TotalSeconds:0.0} s"))}."
        );
    }

    private static void Print(IEnumerable<(string Name, Scores Scores)> rows, params ScoreKind[] kinds) =>
        TextTable.Print(
            ["Model", .. kinds.Select(kind => kind.Heading)],
            rows.Select(row => (string[])[row.Name, .. kinds.Select(kind => kind.Format(row.Scores))]),
            numeric: true
        );
}
