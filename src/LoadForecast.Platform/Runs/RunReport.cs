using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Platform.Runs;

/// <summary>All that the scoring jobs have worked out for a run, but for its single meters.</summary>
/// <param name="scored">There is at least one.</param>
public sealed class RunReport(RunView view, LocalCalendar calendar, IReadOnlyList<ScoredEntry> scored, ScoreLevel level)
{
    private RunReport? _onOtherLevel;

    public RunView View => view;

    public Run Run => view.Run;

    /// <summary>The portfolio's clock. It knows no holidays.</summary>
    public LocalCalendar Calendar => calendar;

    /// <summary>Whose error the ranking and the verdict go by.</summary>
    public ScoreLevel Level => level;

    /// <summary>Lowest RMSE first.</summary>
    public IReadOnlyList<ScoredEntry> Ranked =>
        field ??= [.. scored.OrderBy(entry => entry.Report.On(level).Rmse).ThenBy(entry => entry.Entry.Position)];

    /// <summary>What sentences call the baseline.</summary>
    public string BaselineName => IsInWords ? $"the {ModelWords.Baseline}" : ModelCatalogue.Baseline;

    /// <summary>What they call a model with its options.</summary>
    public string EntryNoun => IsInWords ? "model" : "entry";

    private bool IsInWords { get; init; }

    public ScoredEntry Winner => Ranked[0];

    /// <summary>The entry that the verdict says to use. Null if that is the baseline, and the run has not scored it.</summary>
    public ScoredEntry? Recommended =>
        Verdict.FavoursWinner(this) ? Winner : Ranked.FirstOrDefault(scored => scored.Entry.Request.IsBaseline);

    public Verdict Verdict => field ??= Verdict.Of(this);

    /// <summary>The same results, ranked as a reader asks.</summary>
    public RunReport On(ScoreLevel wanted) =>
        wanted == level ? this : _onOtherLevel ??= new(view, calendar, scored, wanted) { IsInWords = IsInWords };

    /// <summary>The same results with the models' names in place of their ids, for people to read.</summary>
    public RunReport InWords() =>
        new(view, calendar, [.. scored.Select(each => each with { Name = view.Apart(each.Entry).Title })], level)
        {
            IsInWords = true,
        };
}
