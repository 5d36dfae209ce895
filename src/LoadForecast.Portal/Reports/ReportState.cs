using LoadForecast.Core;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace LoadForecast.Portal.Reports;

public enum ReportTab
{
    Overview,
    Errors,
    Meters,
    Total,
    Reliability,
    Training,
    Downloads,

    /// <summary>All of the report on one page, at the width of paper.</summary>
    Print,
}

/// <summary>A report as its address asks to see it. A value that makes no sense gives the default, so a mangled link still opens.</summary>
public sealed class ReportState(RunReport report, string address)
{
    // More lines or bars than this cannot be told apart.
    private const int MostCharted = 5;

    private readonly Dictionary<string, StringValues> _query = QueryHelpers.ParseQuery(new Uri(address).Query);
    private readonly IReadOnlyList<string> _colours = Look.ColoursOf(report.View.Entries.Select(entry => entry.Model));

    /// <summary>Ranked on the level that the address names, or else on the run's own.</summary>
    public RunReport Report => report.On(UrlState.Choice(this["level"], report.Level));

    public ReportTab Tab => UrlState.Choice<ReportTab>(this["view"]);

    /// <summary>The entry for the figures that show only one.</summary>
    public ScoredEntry Focus =>
        Report.Ranked.FirstOrDefault(entry => entry.Entry.Position == UrlState.Number(this["entry"], -1), Report.Winner);

    /// <summary>The best few, and the one in focus.</summary>
    public IReadOnlyList<ScoredEntry> Charted => [.. Report.Ranked.Take(MostCharted).Append(Focus).Distinct()];

    /// <summary>Whether figures are of the portfolio's total, rather than of the single meters.</summary>
    public bool IsOfTotal => Report.Level == ScoreLevel.Total;

    public string Level => Report.Level.InWords();

    /// <summary>How many were scored. A test that is shorter than the horizon has fewer than the horizon.</summary>
    public int Leads => report.Winner.Report.ByLead.Count;

    /// <summary>The lead of the forecast chart, counted from 0. The address counts from 1.</summary>
    public int Lead => Math.Clamp(UrlState.Number(this["lead"], 1), 1, Leads) - 1;

    /// <summary>For the figures that leave the later leads out. Null if there are none.</summary>
    public string? OfFirstLead =>
        Leads > 1
            ? $"These figures are of the first lead alone: {report.Run.Horizon.NameOfLead(0).ToLowerInvariant()} of each forecast."
            : null;

    /// <summary>The score to rank by.</summary>
    public ScoreKind Score => Kind("score", ScoreKind.All);

    /// <summary>The example's, with the reason, if the address has prices that cannot be read.</summary>
    public (ImbalancePrices Prices, string? Error) Prices
    {
        get
        {
            try
            {
                return (ImbalancePrices.Parse(this["over"], this["under"]), null);
            }
            catch (InputException fault)
            {
                return (ImbalancePrices.Example, fault.Message);
            }
        }
    }

    public string Unit => $"kWh of {RunWords.Load(report.Run)} per {report.Calendar.Grid.Minutes} minutes";

    public string? this[string name] => _query.GetValueOrDefault(name).FirstOrDefault();

    /// <summary>For a figure that not every model has: the entry in focus if it has it, or else the best that does.</summary>
    public ScoredEntry? FirstWith(Func<EntryAnalysis, bool> has) =>
        Report.Ranked.Prepend(Focus).FirstOrDefault(entry => has(entry.Analysis));

    public ScoreKind Kind(string name, ScoreKind[] kinds) => kinds.FirstOrDefault(kind => kind.Name == this[name], kinds[0]);

    public string ColourOf(ScoredEntry entry) => _colours[entry.Entry.Position];

    public Scores ScoresOf(ScoredEntry entry) => entry.Report.On(Report.Level);

    public LevelAnalysis AnalysisOf(ScoredEntry entry) => IsOfTotal ? entry.Analysis.Total : entry.Analysis.Meters;
}
