using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;

namespace LoadForecast.Platform.Runs;

public sealed record RunView(Run Run, Portfolio Portfolio, IReadOnlyList<EntryView> Entries)
{
    public JobState State =>
        Entries.All(entry => entry.State == JobState.Queued) ? JobState.Queued
        : Entries.Any(entry => entry.State is JobState.Queued or JobState.Running) ? JobState.Running
        : Entries.Any(entry => entry.State == JobState.Cancelled) ? JobState.Cancelled
        : Entries.Any(entry => entry.State == JobState.Failed) ? JobState.Failed
        : JobState.Succeeded;

    public bool IsOpen => State is JobState.Queued or JobState.Running;

    /// <summary>The scored entries, lowest RMSE first.</summary>
    public IReadOnlyList<EntryView> Ranked =>
        [.. Entries.Where(entry => entry.Report is not null).OrderBy(entry => entry.Report!.Meters.Rmse)];
}

/// <param name="Label">The model's id, with the options that the user set.</param>
public sealed record EntryView(Guid Id, int Position, string Model, string Label, IReadOnlyList<Job> Jobs, EntryReport? Report)
{
    public JobState State =>
        Jobs.Any(job => job.State == JobState.Failed) ? JobState.Failed
        : Jobs.Any(job => job.State == JobState.Cancelled) ? JobState.Cancelled
        : Jobs.All(job => job.State == JobState.Queued) ? JobState.Queued
        : Jobs.Any(job => job.IsOpen) ? JobState.Running
        : JobState.Succeeded;

    public string? Error => Jobs.Select(job => job.Error).FirstOrDefault(error => error is not null);

    /// <summary>The stage that is under way or next, or null when nothing is left.</summary>
    public JobKind? Stage => Jobs.Where(job => job.IsOpen).MinBy(job => job.Stage)?.Kind;

    public double Progress =>
        (0.05 * ProgressOf(JobKind.Group)) + (0.85 * ProgressOf(JobKind.Fit)) + (0.1 * ProgressOf(JobKind.Score));

    /// <summary>Summed over the shards, so it does not depend on how many ran side by side.</summary>
    public TimeSpan TrainingTime =>
        TimeSpan.FromTicks(Jobs.Where(job => job.Kind == JobKind.Fit).Sum(job => (job.FinishedAt - job.StartedAt)?.Ticks ?? 0));

    private double ProgressOf(JobKind kind) =>
        Jobs.Where(job => job.Kind == kind).Select(job => job.Progress).DefaultIfEmpty().Average();
}

/// <summary>One meter's actuals, or the total's, beside each scored entry's forecasts.</summary>
public sealed record Comparison(TimeGrid Grid, Series Actual, IReadOnlyDictionary<Guid, MeterForecast> ForecastByEntry);
