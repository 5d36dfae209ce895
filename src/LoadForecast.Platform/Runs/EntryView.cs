using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Platform.Jobs;

namespace LoadForecast.Platform.Runs;

/// <summary>An entry, with how far its jobs have come.</summary>
/// <param name="jobs">Needed only until it is scored.</param>
public sealed class EntryView(RunEntry entry, IReadOnlyList<Job> jobs)
{
    // From this share of a stage on, its own speed so far says more than the estimate.
    private const double TellingProgress = 0.25;

    public Guid Id => entry.Id;

    public int Position => entry.Position;

    public string Model => entry.Model;

    public EntryRequest Request { get; } = entry.ReadRequest();

    public string Label => Request.Label;

    public EntryReport? Report { get; } = entry.Report is null ? null : EntryReport.Load(entry.Report);

    public int MetersWon => entry.MetersWon;

    public TimeSpan TrainingTime => TimeSpan.FromSeconds(entry.TrainingSeconds ?? 0);

    public IReadOnlyList<Job> Jobs => jobs;

    public JobState State =>
        Report is not null ? JobState.Succeeded
        : jobs.Any(job => job.State == JobState.Failed) ? JobState.Failed
        : jobs.Any(job => job.State == JobState.Cancelled) ? JobState.Cancelled
        : jobs.All(job => job.State == JobState.Queued) ? JobState.Queued
        : JobState.Running;

    public bool IsOpen => State is JobState.Queued or JobState.Running;

    public string? Error => jobs.Select(job => job.Error).FirstOrDefault(error => error is not null);

    /// <summary>The stage that a worker is at, or null if none is.</summary>
    public JobKind? Stage => IsOpen ? jobs.FirstOrDefault(job => job.State == JobState.Running)?.Kind : null;

    public double Progress =>
        Report is not null
            ? 1
            : (0.05 * ProgressOf(JobKind.Group)) + (0.85 * ProgressOf(JobKind.Fit)) + (0.1 * ProgressOf(JobKind.Score));

    /// <summary>Of a network that is in training now.</summary>
    public LearningCurve? LiveCurve =>
        IsOpen && jobs.Where(job => job is { State: JobState.Running, Curve: not null }).MinBy(job => job.Shard) is { } training
            ? LearningCurve.Load(training.Curve!)
            : null;

    public EntryCost CostLeft =>
        new(
            SecondsLeft(JobKind.Fit, entry.ExpectedTraining),
            SecondsLeft(JobKind.Score, entry.ExpectedScoring),
            jobs.Count(job => job is { Kind: JobKind.Fit, IsOpen: true }) is > 0 and var shards
                ? shards
                : Environment.ProcessorCount
        );

    private double ProgressOf(JobKind kind) =>
        jobs.Where(job => job.Kind == kind).Select(job => job.Progress).DefaultIfEmpty().Average();

    private double SecondsLeft(JobKind kind, double expected)
    {
        double done = ProgressOf(kind);
        double spent = jobs.Where(job => job.Kind == kind && job.State != JobState.Queued)
            .Sum(job => ((job.FinishedAt ?? job.HeartbeatAt) - job.StartedAt)?.TotalSeconds ?? 0);
        double whole = done > 0 ? double.Lerp(expected, spent / done, Math.Min(done / TellingProgress, 1)) : expected;
        return IsOpen ? whole * (1 - done) : 0;
    }
}
