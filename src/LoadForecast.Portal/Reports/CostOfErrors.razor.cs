using LoadForecast.Evaluation.Scoring;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Reports;

public partial class CostOfErrors
{
    // The first lead's WAPE is its imbalance as a share of the energy supplied.
    private static string PerMwhSupplied(ScoredEntry entry, double cost) =>
        entry.Report.ByLead[0].Total.Wape switch
        {
            null => ScoreKind.Undefined,
            0 => Texts.Money(0),
            { } wape => Texts.Money(
                cost * (wape / 100) / ((entry.Analysis.Imbalance.OverKwh + entry.Analysis.Imbalance.UnderKwh) / 1000)
            ),
        };
}
