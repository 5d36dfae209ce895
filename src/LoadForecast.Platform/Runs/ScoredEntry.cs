using LoadForecast.Evaluation.Analysis;

namespace LoadForecast.Platform.Runs;

/// <param name="Name">As short as will tell it from the run's other entries.</param>
public sealed record ScoredEntry(string Name, EntryView Entry, EntryAnalysis Analysis)
{
    public EntryReport Report => Entry.Report!;

    public Advantage OverBaseline(ScoreLevel level) =>
        level == ScoreLevel.Meters ? Analysis.Bootstrap.AdvantageOver(Analysis.BootstrapOfBaseline)
        : Analysis.TotalBootstrapOfBaseline is { } baseline ? Bootstrap(level).AdvantageOver(baseline)
        : new Advantage(Report.Total.Skill ?? 0, Range: null);

    public Advantage Over(ScoredEntry rival, ScoreLevel level) => Bootstrap(level).AdvantageOver(rival.Bootstrap(level));

    // An analysis of version 1 has no draws of the total.
    private DayBootstrap Bootstrap(ScoreLevel level) =>
        level == ScoreLevel.Meters ? Analysis.Bootstrap : Analysis.TotalBootstrap ?? new DayBootstrap(Report.Total.Rmse ?? 0, []);
}
