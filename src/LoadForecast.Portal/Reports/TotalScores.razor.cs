using LoadForecast.Evaluation.Scoring;

namespace LoadForecast.Portal.Reports;

public partial class TotalScores
{
    private const int MostTotals = 25;

    private static readonly ScoreKind[] OfDirect = [ScoreKind.Rmse, ScoreKind.Wape, ScoreKind.Bias];
    private static readonly ScoreKind[] OfSum = [.. OfDirect, ScoreKind.Cover90];

    private string? Finding =>
        Focus.Report.Totals[0] is (_, { Rmse: { } sum }, { Rmse: { } direct and > 0 })
            ? (100 * (1 - (sum / direct))) switch
            {
                >= 0.5 and var lead => $"For {Focus.Name}, adding up is better: its RMSE is {lead:0.0}% lower.",
                <= -0.5 and var lead => $"For {Focus.Name}, adding up is worse: its RMSE is {-lead:0.0}% higher.",
                _ => $"For {Focus.Name}, the two are level.",
            }
            : null;
}
