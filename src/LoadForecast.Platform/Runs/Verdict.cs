using LoadForecast.Core.Meteorology;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Platform.Runs;

/// <summary>A run's result in plain words: what to use, how sure that is, and what error to expect.</summary>
/// <param name="Known">What each forecast knew when it was issued.</param>
/// <param name="Expected">The error to expect on the total. Null if it is undefined, as for a load of zero.</param>
public sealed record Verdict(string Headline, IReadOnlyList<string> Reasons, string Known, string? Expected)
{
    // A lead that rounds to 0.0% is none.
    private const double LeastLead = 0.05;

    /// <summary>Beyond this, in percent, buying the forecasts would be felt as always too much or too little.</summary>
    private const double MostBias = 5;

    public static Verdict Of(RunReport report)
    {
        ScoredEntry winner = report.Winner;
        Advantage gain = winner.OverBaseline(report.Level);
        string headline = gain switch
        {
            { IsReal: true, Percent: >= LeastLead } => $"Use {winner.Name}.",
            { Percent: >= LeastLead } => $"{winner.Name} comes first, but has not proved better than a plain average.",
            _ when FavoursWinner(report) => $"{winner.Name} is the mark for other models to beat.",
            _ => $"Stay with {report.BaselineName}: nothing here does better.",
        };
        return new Verdict(
            headline,
            [
                .. new[]
                {
                    AgainstBaseline(report, gain),
                    AgainstRunnerUp(report),
                    OfOtherLevel(report),
                    OfBias(winner),
                }.OfType<string>(),
            ],
            WhatWasKnown(report.Run, winner),
            WhatToExpect(report.Run.Spec, winner)
        );
    }

    /// <summary>False where it says to stay with the baseline.</summary>
    internal static bool FavoursWinner(RunReport report) =>
        report.Winner.OverBaseline(report.Level).Percent >= LeastLead || report.Ranked is [{ Entry.Request.IsBaseline: true }];

    private static string WhatWasKnown(Run run, ScoredEntry winner)
    {
        string readings = run.Spec.EffectiveDelayHours is > 0 and var hours
            ? $"readings up to {RunWords.Hours(hours)} before its start"
            : "every reading up to its start";
        string weather = (winner.Report, run.TargetWeather) switch
        {
            ({ WeatherUsed: [] } or { WeatherUsed: null, HadWeather: false }, _) => $"; {winner.Name} read no weather",
            ({ WeatherUsed: null }, _) => " and, for models that read it, the weather as it turned out",
            ({ WeatherUsed: { } used }, TargetWeather.Recorded) =>
                $", and the {used.InWords()} as recorded afterwards, which no live forecast can know",
            ({ WeatherUsed: { } used }, TargetWeather.Climate) when run.Horizon.IsLong =>
                $", and only the {used.InWords()} of earlier years",
            ({ WeatherUsed: { } used }, TargetWeather.Climate) => $", and only the usual {used.InWords()} of the season",
            ({ WeatherUsed: { } used }, _) =>
                $", and the forecasts of {used.InWords()} issued by then, or the climate where there were none",
        };
        string fits = run.Schedule.Fits > 1 ? $" Each model was fitted {run.Schedule}." : "";
        return $"Each forecast was issued {RunWords.Issue(run.IssueTime)}, with {readings}{weather}.{fits}";
    }

    private static string? WhatToExpect(ForecastSpec spec, ScoredEntry winner)
    {
        if (winner.Report.Total.Wape is not { } error)
        {
            return null;
        }

        string byLead = winner.Report.ByLead is [{ Total.Wape: { } first }, .., { Total.Wape: { } last }] leads
            ? $", from {first:0.0}% {NameOf(spec.Horizon, 0)} to {last:0.0}% {NameOf(spec.Horizon, leads.Count - 1)}"
            : "";
        string atGate = spec is { Horizon.IsInDays: true, EffectiveDelayHours: 0 }
            ? " A forecast at gate closure knows less, so its error is likely to be higher."
            : "";
        return winner.Report.WithWeatherForecast?.Total.Wape is { } simulated
            ? $"On recorded weather, {winner.Name} erred by {error:0.0}% on the total{byLead}. "
                + $"With a weather forecast, expect about {simulated:0.0}%: that is simulated, by adding a forecast's usual errors to the records.{atGate}"
            : $"Expect {winner.Name} to err by about {error:0.0}% on the total{byLead}.{atGate}";
    }

    private static string NameOf(Horizon horizon, int lead) => horizon.IsInDays ? $"on day {lead + 1}" : $"in hour {lead + 1}";

    private static string AgainstBaseline(RunReport report, Advantage gain)
    {
        string rmse = report.Level == ScoreLevel.Total ? "RMSE on the total" : "RMSE";
        return gain.Percent switch
        {
            >= LeastLead =>
                $"Its {rmse} is {gain.Percent:0.0}% below that of {report.BaselineName}, a plain average of the last seven days. {Certainty(report, gain)}",
            <= -LeastLead =>
                $"The best {report.EntryNoun}, {report.Winner.Name}, has an {rmse} {-gain.Percent:0.0}% above that of this plain average of the last seven days.",
            _ =>
                $"The baseline, {report.BaselineName}, is a plain average of the same time on the last seven days. It needs no training.",
        };
    }

    private static string? AgainstRunnerUp(RunReport report)
    {
        if (report.Ranked is not [var winner, var second, ..] || second.Entry.Request.IsBaseline)
        {
            return null;
        }

        Advantage lead = winner.Over(second, report.Level);
        return lead.Percent < LeastLead
            ? $"{winner.Name} and the runner-up, {second.Name}, are level."
            : $"{winner.Name} leads the runner-up, {second.Name}, by {lead.Percent:0.0}%. {Certainty(report, lead)}";
    }

    private static string Certainty(RunReport report, Advantage lead) =>
        lead.Range is not null || report.Winner.Analysis.Bootstrap.Redrawn is []
            ? lead.Certainty
            : "This run redrew its test days for single meters alone. Clone it to learn whether that lead is real.";

    private static string? OfOtherLevel(RunReport report)
    {
        (ScoreLevel other, string matters) =
            report.Level == ScoreLevel.Total
                ? (ScoreLevel.Meters, "single meters matter more")
                : (ScoreLevel.Total, "only the portfolio's total matters");
        ScoredEntry best = report.On(other).Winner;
        return best.Over(report.Winner, other).Percent is >= 1 and var lead
            ? $"If {matters}, consider {best.Name}: its RMSE there is {lead:0.0}% below that of {report.Winner.Name}."
            : null;
    }

    private static string? OfBias(ScoredEntry winner) =>
        winner.Report.Total.Bias is { } bias and (> MostBias or < -MostBias)
            ? $"Beware that the forecasts of {winner.Name} add up to {Math.Abs(bias):0.0}% too {(bias > 0 ? "much" : "little")}."
            : null;
}
