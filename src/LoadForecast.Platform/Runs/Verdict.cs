using LoadForecast.Evaluation.Analysis;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Platform.Runs;

/// <summary>A run's result in plain words: what to use, how sure that is, and what error to expect.</summary>
public sealed record Verdict(string Headline, IReadOnlyList<string> Reasons)
{
    private const string Baseline = ModelCatalogue.Baseline;

    // A lead that rounds to 0.0% is none.
    private const double LeastLead = 0.05;

    /// <summary>Beyond this, in percent, buying the forecasts would be felt as always too much or too little.</summary>
    private const double MostBias = 5;

    public static Verdict Of(IReadOnlyList<ScoredEntry> ranked)
    {
        ScoredEntry winner = ranked[0];
        Advantage gain = winner.OverBaseline;
        string headline = gain switch
        {
            { IsReal: true, Percent: >= LeastLead } => $"Use {winner.Name}.",
            { Percent: >= LeastLead } => $"{winner.Name} comes first, but has not proved better than a plain average.",
            _ when ranked is [{ Entry.Model: Baseline }] => $"{winner.Name} is the mark for other models to beat.",
            _ => $"Stay with {Baseline}: nothing here does better.",
        };
        return new Verdict(
            headline,
            [
                .. new[]
                {
                    AgainstBaseline(winner, gain),
                    AgainstRunnerUp(ranked),
                    OfTotal(ranked),
                    OfBias(winner),
                }.OfType<string>(),
            ]
        );
    }

    private static string AgainstBaseline(ScoredEntry winner, Advantage gain) =>
        gain.Percent switch
        {
            >= LeastLead =>
                $"Its RMSE is {gain.Percent:0.0}% below that of {Baseline}, a plain average of the last seven days. {Certainty(gain)}",
            <= -LeastLead =>
                $"The best entry, {winner.Name}, has an RMSE {-gain.Percent:0.0}% above that of this plain average of the last seven days.",
            _ => $"{Baseline} is a plain average of the same time on the last seven days. It needs no training.",
        };

    private static string? AgainstRunnerUp(IReadOnlyList<ScoredEntry> ranked)
    {
        if (ranked is not [var winner, var second, ..] || second.Entry.Label == Baseline)
        {
            return null;
        }

        Advantage lead = winner.Over(second);
        return lead.Percent < LeastLead
            ? $"{winner.Name} and the runner-up, {second.Name}, are level."
            : $"{winner.Name} leads the runner-up, {second.Name}, by {lead.Percent:0.0}%. {Certainty(lead)}";
    }

    private static string Certainty(Advantage lead) =>
        lead.Range is not var (low, high)
            ? $"With under {DayBootstrap.FewestDays} test days, there is no telling whether that lead is real."
            : $"That lead {(lead.IsReal ? "is real" : "could be chance")}: redrawing the test days puts it between {low:0.0}% and {high:0.0}%.";

    private static string? OfTotal(IReadOnlyList<ScoredEntry> ranked) =>
        (ranked[0].Report.Total, ranked.MinBy(entry => entry.Report.Total.Rmse)!) is ({ Rmse: { } rmse }, var best)
        && 100 * (1 - (best.Report.Total.Rmse / rmse)) is >= 1 and var lead
            ? $"If only the portfolio's total matters, consider {best.Name}: its RMSE there is {lead:0.0}% below that of {ranked[0].Name}."
            : null;

    private static string? OfBias(ScoredEntry winner) =>
        winner.Report.Total.Bias is { } bias and (> MostBias or < -MostBias)
            ? $"Beware that the forecasts of {winner.Name} add up to {Math.Abs(bias):0.0}% too {(bias > 0 ? "much" : "little")}."
            : null;
}
