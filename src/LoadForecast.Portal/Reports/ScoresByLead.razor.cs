using LoadForecast.Evaluation.Scoring;
using LoadForecast.Portal.Charts;

namespace LoadForecast.Portal.Reports;

public partial class ScoresByLead
{
    private const int MostLeadsUnfolded = 14;

    private static readonly ScoreKind[] Kinds = [ScoreKind.Wape, ScoreKind.Bias, ScoreKind.Cover90];

    private ScoreKind Charted => State.Kind("by-lead", Kinds);

    private string Unit => Report.Run.Horizon.IsInDays ? "day" : "hour";

    private Scores ScoresOf(LeadScores lead) => State.IsOfTotal ? lead.Total : lead.Meters;

    private XyData Chart() =>
        new(
            $"Lead, in {Unit}s",
            Charted.Heading,
            [
                .. State.Charted.Select(entry => new XySeries(
                    entry.Name,
                    State.ColourOf(entry),
                    [
                        .. entry.Report.ByLead.Select(
                            (scores, lead) => new XyPoint(lead + 1, Charted.Of(ScoresOf(scores)) ?? double.NaN)
                        ),
                    ],
                    State.Leads <= MostLeadsUnfolded ? XyStyle.LineAndDots : XyStyle.Line
                )),
            ]
        )
        {
            XScale = XScale.Whole,
            StartsAtZero = Charted == ScoreKind.Wape,
        };
}
