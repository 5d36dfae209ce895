using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;

namespace LoadForecast.Portal.Reports;

/// <summary>A part of the report that charts slices of the errors, by the measure that the address names.</summary>
public abstract class ErrorSection : ReportSection
{
    protected ScoreKind Measure => State.Kind("measure", Slice.Kinds);

    protected float? ValueOf(Slice slice) => (float?)Measure.Of(slice.Scores);

    /// <summary>All entries are scored on the same readings, so they have the same slices.</summary>
    protected BarData Bars(IReadOnlyList<ScoredEntry> entries, Func<ScoredEntry, IEnumerable<Slice>> slices) =>
        new(
            Measure.Heading,
            [.. slices(entries[0]).Select(slice => slice.Name)],
            [.. entries.Select(entry => new BarSeries(entry.Name, State.ColourOf(entry), [.. slices(entry).Select(ValueOf)]))]
        );
}
