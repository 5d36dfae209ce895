using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;

namespace LoadForecast.Platform.Runs;

/// <summary>All that the scoring jobs have worked out for a run, but for its single meters.</summary>
/// <param name="Calendar">The portfolio's clock. It knows no holidays.</param>
/// <param name="Ranked">Lowest RMSE first. There is at least one.</param>
public sealed record RunReport(RunView View, LocalCalendar Calendar, IReadOnlyList<ScoredEntry> Ranked)
{
    public Run Run => View.Run;

    public ScoredEntry Winner => Ranked[0];

    public Verdict Verdict { get; } = Verdict.Of(Ranked);
}

/// <param name="Name">As short as will tell it from the run's other entries.</param>
public sealed record ScoredEntry(string Name, EntryView Entry, EntryAnalysis Analysis)
{
    public EntryReport Report => Entry.Report!;

    public Advantage OverBaseline => Analysis.Bootstrap.AdvantageOver(Analysis.BootstrapOfBaseline);

    public Advantage Over(ScoredEntry rival) => Analysis.Bootstrap.AdvantageOver(rival.Analysis.Bootstrap);
}
