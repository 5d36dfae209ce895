using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Jobs;

public enum JobKind
{
    Preview,
    Import,

    // The stages of one entry of a run, in order. A refit has the first three.
    Group,
    Fit,
    Join,
    Score,

    // Live use.
    Forecast,
    Review,
    Trial,
    Prune,

    // What the pages show before any run.
    Summarise,
    StudyGrouping,

    // Demand response.
    RankCandidates,
    SelectCustomers,
    MeasureEvent,

    // Phasor recordings.
    FindGridEvents,
}

public enum JobState
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>Work for a worker. This row is the truth about it; a message only says that the row is worth a look.</summary>
public sealed class Job : TenantOwned
{
    public required JobKind Kind { get; init; }

    /// <summary>The row that it works on, such as an upload or a run's entry.</summary>
    public required Guid SubjectId { get; init; }

    /// <summary>A job waits until those of its chain with a lower <see cref="Stage"/> have ended.</summary>
    public required Guid ChainId { get; init; }

    public required int Stage { get; init; }

    public int Shard { get; init; }

    public JobState State { get; set; }

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; set; }

    /// <summary>While it trains a network, that network's <see cref="Core.Modelling.LearningCurve"/> so far.</summary>
    public byte[]? Curve { get; set; }

    /// <summary>Rises with each claim. Only the latest attempt may write.</summary>
    public int Attempt { get; set; }

    /// <summary>How often a worker vanished while holding it.</summary>
    public int Losses { get; set; }

    public string? Error { get; set; }

    public required DateTime CreatedAt { get; init; }

    public DateTime? PublishedAt { get; set; }

    public DateTime? StartedAt { get; set; }

    public DateTime? HeartbeatAt { get; set; }

    public DateTime? FinishedAt { get; set; }

    public bool IsOpen => State is JobState.Queued or JobState.Running;
}

public static class JobQueries
{
    public static IQueryable<Job> Open(this IQueryable<Job> jobs) =>
        jobs.Where(job => job.State == JobState.Queued || job.State == JobState.Running);

    /// <summary>A job that has a file for a later stage stores it under its own id.</summary>
    public static Task DeleteFilesAsync(this PlatformDb db, IQueryable<Job> jobs, CancellationToken cancellation) =>
        db.FileChunks.Where(chunk => jobs.Select(job => job.Id).Contains(chunk.FileId)).ExecuteDeleteAsync(cancellation);
}
