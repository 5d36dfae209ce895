using System.ComponentModel.DataAnnotations;
using System.Diagnostics;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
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

    // Takes an erased meter out of the uploads.
    ClearFiles,

    // Puts the segments of readings together.
    Compact,

    // Connections.
    Collect,
    Deliver,

    // Months and years ahead.
    MakeOutlook,
    ScoreOutlooks,
}

public enum JobState
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

public enum JobFailure
{
    /// <summary>The user's data or request cannot be worked with. The job's error says why, and may quote the data.</summary>
    Input,

    /// <summary>A fault of the program or of what it runs on. The worker's log has it.</summary>
    Fault,

    /// <summary>Its workers kept vanishing.</summary>
    Losses,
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

    /// <summary>Which of an entry's fits it belongs to, if the run retrains. The first is 0.</summary>
    public int Round { get; init; }

    /// <summary>It also waits, but not for long, while imports of this chain are open.</summary>
    public Guid? YieldsTo { get; init; }

    /// <summary>
    /// Set if it is one part of another job's pass, such as one partition's. <see cref="Shard"/> says which. Only the ledger and the
    /// workers see parts, and their rows go when the pass ends.
    /// </summary>
    public Guid? LeadId { get; init; }

    /// <summary>The last pass that it has handed to parts, or that it is a part of. 0 before the first.</summary>
    public int Pass { get; set; }

    /// <summary>How many passes it expects, for its progress.</summary>
    public int Passes { get; set; }

    /// <summary>Whether it counts as running although only its parts are. It then holds no slot.</summary>
    public bool AwaitsParts { get; set; }

    /// <summary>Whether it trains a network, and so goes to a GPU if there is one.</summary>
    public bool IsNeural { get; set; }

    /// <summary>The trace of what asked for it, which its attempts continue.</summary>
    [MaxLength(55)]
    public string? TraceParent { get; init; } = Activity.Current is { IdFormat: ActivityIdFormat.W3C, Id: var id } ? id : null;

    public JobState State { get; set; }

    /// <summary>Where it was last sent.</summary>
    [MaxLength(40)]
    public string? Queue { get; set; }

    /// <summary>The <see cref="WorkerNode"/> of its latest attempt.</summary>
    public Guid? WorkerId { get; set; }

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; set; }

    /// <summary>While it trains a network, that network's <see cref="Core.LearningCurve"/> so far.</summary>
    public byte[]? Curve { get; set; }

    /// <summary>Rises with each claim. Only the latest attempt may write.</summary>
    public int Attempt { get; set; }

    /// <summary>How often a worker vanished while holding it.</summary>
    public int Losses { get; set; }

    /// <summary>How often it was put off after a fault that might pass.</summary>
    public int Retries { get; set; }

    public DateTime? NotBefore { get; set; }

    public JobFailure? Failure { get; set; }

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
    private static readonly TimeSpan LongestYield = TimeSpan.FromMinutes(15);

    public static IQueryable<Job> Open(this IQueryable<Job> jobs) =>
        jobs.Where(job => job.State == JobState.Queued || job.State == JobState.Running);

    /// <summary>Those that failed through no fault of the user's.</summary>
    public static IQueryable<Job> FailedInOperation(this IQueryable<Job> jobs) =>
        jobs.Where(job => job.State == JobState.Failed && job.Failure != JobFailure.Input);

    /// <summary>Those that wait for nothing but a slot: not for an earlier stage, a retry's time or a suspended tenant.</summary>
    public static IQueryable<Job> ReadyJobs(this PlatformDb db, DateTime now) =>
        db.OfActiveTenants<Job>().ReadyAmong(db.Jobs.IgnoreQueryFilters(), now);

    public static IQueryable<Job> ReadyAmong(this IQueryable<Job> jobs, IQueryable<Job> all, DateTime now)
    {
        IQueryable<Job> open = all.Open();
        DateTime patientSince = now - LongestYield;
        return jobs.Where(job => job.State == JobState.Queued && (job.NotBefore == null || job.NotBefore <= now))
            .Where(job => !open.Any(earlier => earlier.ChainId == job.ChainId && earlier.Stage < job.Stage))
            .Where(job =>
                job.YieldsTo == null
                || job.CreatedAt < patientSince
                || !open.Any(import => import.ChainId == job.YieldsTo && import.Kind == JobKind.Import)
            );
    }

    /// <summary>A job that has a file for a later stage stores it under its own id.</summary>
    public static Task DeleteFilesAsync(this PlatformDb db, IQueryable<Job> jobs, CancellationToken cancellation) =>
        db.FileChunks.Where(chunk => jobs.Select(job => job.Id).Contains(chunk.FileId)).ExecuteDeleteAsync(cancellation);
}
