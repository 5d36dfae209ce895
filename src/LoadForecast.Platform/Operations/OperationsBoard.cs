using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Operations;

public sealed record WorkerView(WorkerNode Node, bool IsAlive, TimeSpan Silence, int Running);

/// <param name="Ready">Jobs that wait only for a slot.</param>
/// <param name="Held">Jobs that wait for an earlier stage, a retry's time or a suspended tenant.</param>
public sealed record QueueDepth(string Name, int Slots, int Running, int Ready, int Held);

public sealed record FailedJob(Guid Id, string Tenant, JobKind Kind, JobFailure Failure, int Attempts, DateTime At);

public sealed record OperationsView(
    IReadOnlyList<WorkerView> Workers,
    IReadOnlyList<QueueDepth> Queues,
    IReadOnlyList<FailedJob> Failed
);

/// <summary>What a platform admin sees of the work. It leaves out jobs' errors, which may quote a tenant's data.</summary>
public sealed class OperationsBoard(Database database, WorkerRoll roll, TimeProvider clock)
{
    public const int FailuresShown = 50;

    private readonly Lock _lock = new();
    private Task<OperationsView>? _latest;
    private DateTimeOffset _readAt;

    /// <param name="mostAge">A reading that is younger than this is shared, so that open tabs do not each read the jobs.</param>
    public Task<OperationsView> ViewAsync(Caller caller, TimeSpan mostAge, CancellationToken cancellation)
    {
        caller.RequirePlatformAdmin();
        lock (_lock)
        {
            if (_latest is null || (clock.GetUtcNow() - _readAt).Duration() >= mostAge)
            {
                // The reading outlasts the tab that asked for it.
                _latest = Task.Run(() => ReadAsync(CancellationToken.None), CancellationToken.None);
                _readAt = clock.GetUtcNow();
            }

            return _latest.WaitAsync(cancellation);
        }
    }

    private async Task<OperationsView> ReadAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        DateTime now = clock.GetUtcNow().UtcDateTime;
        IQueryable<Job> jobs = db.Jobs.IgnoreQueryFilters();
        List<WorkerNode> alive = await roll.AliveAsync(cancellation);
        var running = await jobs.Where(job => job.State == JobState.Running)
            .Select(job => new { job.WorkerId, job.Queue })
            .ToListAsync(cancellation);

        async Task<ILookup<string, int>> ByQueueAsync(IQueryable<Job> some) =>
            (
                await some.GroupBy(job => new
                    {
                        job.Kind,
                        job.IsNeural,
                        IsPart = job.LeadId != null,
                    })
                    .Select(like => new { like.Key, Count = like.Count() })
                    .ToListAsync(cancellation)
            ).ToLookup(like => JobQueues.For(like.Key.Kind, like.Key.IsNeural, like.Key.IsPart, alive), like => like.Count);

        ILookup<string, int> ready = await ByQueueAsync(db.ReadyJobs(now));
        ILookup<string, int> queued = await ByQueueAsync(jobs.Where(job => job.State == JobState.Queued));
        List<WorkerNode> workers = await db
            .Workers.OrderBy(worker => worker.Name)
            .ThenBy(worker => worker.StartedAt)
            .ToListAsync(cancellation);
        return new OperationsView(
            [
                .. workers.Select(worker => new WorkerView(
                    worker,
                    alive.Exists(each => each.Id == worker.Id),
                    now - worker.HeartbeatAt,
                    running.Count(job => job.WorkerId == worker.Id)
                )),
            ],
            [
                .. JobQueues.All.Select(queue => new QueueDepth(
                    queue,
                    alive.Sum(worker => worker.SlotsOn(queue)),
                    running.Count(job => job.Queue == queue),
                    ready[queue].Sum(),
                    Math.Max(queued[queue].Sum() - ready[queue].Sum(), 0)
                )),
            ],
            await (
                from job in jobs.FailedInOperation()
                join tenant in db.Tenants on job.TenantId equals tenant.Id
                orderby job.FinishedAt descending
                select new FailedJob(job.Id, tenant.Name, job.Kind, job.Failure!.Value, job.Attempt, job.FinishedAt!.Value)
            )
                .Take(FailuresShown)
                .ToListAsync(cancellation)
        );
    }
}
