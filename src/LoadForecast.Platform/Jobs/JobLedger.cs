using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Jobs;

/// <summary>The life of a job's row. Each change is conditional on the state and attempt that it expects, so races have one winner.</summary>
public sealed class JobLedger(Database database, JobSignal signal, IOptions<JobSettings> settings, TimeProvider clock)
{
    public const int MostLosses = 3;
    public const int MostRetries = 5;

    public static readonly TimeSpan WaitForRoom = TimeSpan.FromSeconds(10);

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Queues again the jobs whose workers have fallen silent.</summary>
    public Task RecoverSilentAsync(CancellationToken cancellation) =>
        RecoverAsync(Now - settings.Value.LongestSilence(), cancellation);

    /// <summary>Removes the parts and notes that ended jobs have left.</summary>
    public async Task SweepAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        await JobParts.SweepAsync(db, cancellation);
    }

    /// <summary>For a process that holds the only worker and the queues in memory: whatever was under way ended with its last run.</summary>
    public async Task RecoverAllAsync(CancellationToken cancellation)
    {
        await RecoverAsync(DateTime.MaxValue, cancellation);
        await using PlatformDb db = database.OpenWithoutTenant();
        await db.Workers.ExecuteDeleteAsync(cancellation);
        await db
            .Jobs.IgnoreQueryFilters()
            .Open()
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.PublishedAt, (DateTime?)null), cancellation);
    }

    /// <summary>Starts a new attempt. Returns null if the job is not this tenant's, is not waiting any more, or must wait longer.</summary>
    public async Task<Job?> ClaimAsync(JobMessage message, Guid workerId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(message.TenantId);
        await using var transaction = await db.LockTenantAsync(cancellation);
        DateTime now = Now;
        IQueryable<Job> waiting = db.WithStaged<Job>().Where(job => job.Id == message.JobId).ReadyAmong(db.Jobs, now);
        if (!await db.MayStartAsync(waiting, cancellation))
        {
            await waiting.ExecuteUpdateAsync(set => set.SetProperty(job => job.PublishedAt, (DateTime?)null), cancellation);
            await transaction.CommitAsync(cancellation);
            return null;
        }

        int claimed = await waiting.ExecuteUpdateAsync(
            set =>
                set.SetProperty(job => job.State, JobState.Running)
                    .SetProperty(job => job.Attempt, job => job.Attempt + 1)
                    .SetProperty(job => job.WorkerId, workerId)
                    .SetProperty(job => job.StartedAt, job => job.Pass > 0 && job.LeadId == null ? job.StartedAt : now)
                    .SetProperty(job => job.HeartbeatAt, now)
                    .SetProperty(job => job.Progress, job => job.Pass > 0 ? job.Progress : 0),
            cancellation
        );
        if (claimed == 0)
        {
            // An import may have come since it was sent. It is then sent again as soon as that has ended.
            await db
                .Jobs.Where(job => job.Id == message.JobId && job.State == JobState.Queued && job.YieldsTo != null)
                .ExecuteUpdateAsync(set => set.SetProperty(job => job.PublishedAt, (DateTime?)null), cancellation);
        }

        Job? attempt = claimed == 0 ? null : await db.WithStaged<Job>().SingleAsync(job => job.Id == message.JobId, cancellation);
        await transaction.CommitAsync(cancellation);
        signal.Raise();
        return attempt;
    }

    /// <summary>Returns false if the attempt has been cancelled or superseded or its tenant suspended, and should stop.</summary>
    public async Task<bool> HeartbeatAsync(Job attempt, double progress, byte[]? curve = null)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        DateTime now = Now;
        bool isHeld =
            await Held(db, attempt)
                .Where(job => db.Tenants.Any(tenant => tenant.Id == job.TenantId && tenant.State == TenantState.Active))
                .ExecuteUpdateAsync(set =>
                    set.SetProperty(job => job.HeartbeatAt, now)
                        .SetProperty(job => job.Progress, progress)
                        .SetProperty(job => job.Curve, curve)
                ) > 0;
        if (isHeld && attempt.LeadId is { } lead)
        {
            await JobParts.ReportAsync(db, lead, curve);
        }

        return isHeld;
    }

    /// <summary>
    /// Writes something ahead of the job's end, in a transaction that locks only the job's own row. Returns false, and writes nothing,
    /// if the attempt no longer holds the job.
    /// </summary>
    public async Task<bool> StageAsync(Job attempt, Func<PlatformDb, Task> write)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        await using var transaction = await db.Database.BeginTransactionAsync();
        DateTime now = Now;
        if (await Held(db, attempt).ExecuteUpdateAsync(set => set.SetProperty(job => job.HeartbeatAt, now)) == 0)
        {
            return false;
        }

        await write(db);
        await db.SaveChangesAsync();
        await transaction.CommitAsync();
        return true;
    }

    /// <summary>Ends the attempt, and hands a pass to parts. The job is queued again when they have all succeeded, and fails if one fails.</summary>
    public async Task<bool> SplitAsync(Job attempt, int pass, int passes, IEnumerable<Part> parts)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        await using var transaction = await db.LockTenantAsync(CancellationToken.None);
        int split = await Held(db, attempt)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(job => job.AwaitsParts, true)
                    .SetProperty(job => job.Pass, pass)
                    .SetProperty(job => job.Passes, passes)
                    .SetProperty(job => job.Progress, (pass - 1.0) / passes)
                    .SetProperty(job => job.HeartbeatAt, (DateTime?)null)
                    .SetProperty(job => job.WorkerId, (Guid?)null)
                    .SetProperty(job => job.Queue, (string?)null)
            );
        if (split > 0)
        {
            db.Jobs.AddRange(parts.Select(part => JobParts.NewPart(attempt, pass, part)));
            await db.CommitAsync(signal, CancellationToken.None);
        }

        return split > 0;
    }

    /// <summary>Ends the job and saves its result in one transaction, or does neither if the attempt no longer holds the job. A part has staged all of its own.</summary>
    public async Task<bool> SucceedAsync(Job attempt, Func<PlatformDb, Task> writeResult)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        return await EndAsync(
            db,
            attempt,
            null,
            null,
            attempt.LeadId is { } lead ? _ => JobParts.GoOnAsync(db, lead) : writeResult
        );
    }

    /// <summary>Fails the job, and cancels the other open jobs on the same subject, which could no longer finish it.</summary>
    public async Task<bool> FailAsync(Job attempt, JobFailure failure, string error)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        return await FailAsync(db, attempt, failure, error);
    }

    /// <summary>Hands the job back, as a worker does when it is asked to stop.</summary>
    public async Task ReleaseAsync(Job attempt)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        await RequeueAsync(db, attempt, attempt.Losses, attempt.Retries);
    }

    /// <summary>Queues the job again for later, after a fault that might pass.</summary>
    public async Task PutOffAsync(Job attempt)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        DateTime notBefore = Now.AddSeconds(settings.Value.RetrySeconds << attempt.Retries);
        await RequeueAsync(db, attempt, attempt.Losses, attempt.Retries + 1, notBefore);
    }

    /// <summary>Queues the job again after it met a full disk. That passes only when somebody acts, so it uses up no try.</summary>
    public async Task AwaitRoomAsync(Job attempt)
    {
        await using PlatformDb db = database.Open(attempt.TenantId);
        await RequeueAsync(db, attempt, attempt.Losses, attempt.Retries, Now + WaitForRoom);
    }

    /// <summary>Cancels those that are open, and deletes the files that the others left under their ids for later stages.</summary>
    internal async Task CancelAsync(PlatformDb db, IQueryable<Job> jobs, CancellationToken cancellation)
    {
        DateTime now = Now;
        await jobs.Open()
            .ExecuteUpdateAsync(
                set => set.SetProperty(job => job.State, JobState.Cancelled).SetProperty(job => job.FinishedAt, now),
                cancellation
            );
        await db.DeleteFilesAsync(jobs, cancellation);
    }

    private static IQueryable<Job> Held(PlatformDb db, Job attempt) =>
        db.WithStaged<Job>()
            .Where(job =>
                job.Id == attempt.Id && job.Attempt == attempt.Attempt && job.State == JobState.Running && !job.AwaitsParts
            )
            .Where(job => job.LeadId == null || db.Jobs.Any(lead => lead.Id == job.LeadId && lead.State == JobState.Running));

    private async Task RecoverAsync(DateTime silentSince, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        foreach (
            Job lost in await db
                .Jobs.IgnoreQueryFilters()
                .Where(job => job.State == JobState.Running && job.HeartbeatAt < silentSince)
                .ToListAsync(cancellation)
        )
        {
            // There is no telling which job stopped a worker, so each job that it held counts the loss.
            await using PlatformDb own = database.Open(lost.TenantId);
            await own.UnlessLockedAsync(() =>
                lost.Losses + 1 < MostLosses
                    ? RequeueAsync(own, lost, lost.Losses + 1, lost.Retries)
                    : FailAsync(
                        own,
                        lost,
                        JobFailure.Losses,
                        $"The worker stopped {MostLosses} times during this job, perhaps for lack of memory. Try fewer meters or a smaller model."
                    )
            );
        }
    }

    private async Task<bool> RequeueAsync(PlatformDb db, Job attempt, int losses, int retries, DateTime? notBefore = null)
    {
        int requeued = await Held(db, attempt)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(job => job.State, JobState.Queued)
                    .SetProperty(job => job.Losses, losses)
                    .SetProperty(job => job.Retries, retries)
                    .SetProperty(job => job.NotBefore, notBefore)
                    .SetProperty(job => job.Progress, job => job.LeadId == null && job.Pass > 0 ? job.Progress : 0)
                    .SetProperty(job => job.PublishedAt, (DateTime?)null)
            );
        signal.Raise();
        return requeued > 0;
    }

    private Task<bool> FailAsync(PlatformDb db, Job attempt, JobFailure failure, string error) =>
        EndAsync(db, attempt, failure, error, async _ =>
        {
            Job failed = attempt;
            if (attempt.LeadId is { } lead)
            {
                failed = await db.Jobs.AsNoTracking().SingleAsync(job => job.Id == lead);
                await db.PartsOf(lead).ExecuteDeleteAsync();
                await MarkEndedAsync(db.Jobs.Where(job => job.Id == lead), failure, error);
            }

            await CancelAsync(db, db.Jobs.Where(job => job.SubjectId == failed.SubjectId), CancellationToken.None);
        });

    // A job that is started again begins with its first pass.
    private Task<int> MarkEndedAsync(IQueryable<Job> jobs, JobFailure? failure, string? error)
    {
        DateTime now = Now;
        JobState state = failure is null ? JobState.Succeeded : JobState.Failed;
        return jobs.ExecuteUpdateAsync(set =>
            set.SetProperty(job => job.State, state)
                .SetProperty(job => job.Failure, failure)
                .SetProperty(job => job.Error, error)
                .SetProperty(job => job.FinishedAt, now)
                .SetProperty(job => job.Progress, 1)
                .SetProperty(job => job.Curve, (byte[]?)null)
                .SetProperty(job => job.Pass, 0)
                .SetProperty(job => job.AwaitsParts, false)
        );
    }

    private async Task<bool> EndAsync(
        PlatformDb db,
        Job attempt,
        JobFailure? failure,
        string? error,
        Func<PlatformDb, Task> write
    )
    {
        await using var transaction = await db.LockTenantAsync(CancellationToken.None);
        if (await MarkEndedAsync(Held(db, attempt), failure, error) == 0)
        {
            return false;
        }

        await write(db);
        await db.SaveChangesAsync();
        await transaction.CommitAsync();
        signal.Raise();
        return true;
    }
}
