using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Jobs;

/// <summary>
/// Chooses the jobs to send. A tenant has no more messages waiting in a queue than the queue has slots, so another tenant's job
/// waits for one round of a large run, and not for all of it.
/// </summary>
public sealed class JobOutbox(Database database, WorkerRoll workers, TimeProvider clock)
{
    /// <summary>A message that is not claimed counts as lost: soon if its queue has a free slot, and otherwise late.</summary>
    public static readonly TimeSpan ResendWhenIdle = TimeSpan.FromSeconds(5),
        ResendWhenBusy = TimeSpan.FromMinutes(10);

    /// <summary>They now count as published, and no other process is given them.</summary>
    public async Task<IReadOnlyList<Job>> TakeDueAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        DateTime now = clock.GetUtcNow().UtcDateTime;
        var lanes = await db.ReadyJobs(now)
            .Select(job => new
            {
                job.TenantId,
                job.Kind,
                job.IsNeural,
                IsPart = job.LeadId != null,
            })
            .Distinct()
            .ToListAsync(cancellation);
        if (lanes is [])
        {
            return [];
        }

        // A queue takes no more of a tenant's jobs than it has slots, so only so many of each kind are loaded, however many wait.
        List<WorkerNode> alive = await workers.AliveAsync(cancellation);
        List<Job> ready = [];
        foreach (var lane in lanes)
        {
            string queue = JobQueues.For(lane.Kind, lane.IsNeural, lane.IsPart, alive);
            ready.AddRange(
                await db.ReadyJobs(now)
                    .AsNoTracking()
                    .Where(job =>
                        job.TenantId == lane.TenantId
                        && job.Kind == lane.Kind
                        && job.IsNeural == lane.IsNeural
                        && (job.LeadId != null) == lane.IsPart
                    )
                    .OrderByDescending(job => job.PublishedAt != null && job.Queue == queue)
                    .ThenBy(job => job.CreatedAt)
                    .ThenBy(job => job.Round)
                    .ThenBy(job => job.Shard)
                    .Take(Math.Max(alive.Sum(worker => worker.SlotsOn(queue)), 1))
                    .ToListAsync(cancellation)
            );
        }

        List<string?> busy = await db
            .Jobs.IgnoreQueryFilters()
            .Where(job => job.State == JobState.Running)
            .Select(job => job.Queue)
            .ToListAsync(cancellation);
        string QueueOf(Job job) => JobQueues.For(job.Kind, job.IsNeural, job.LeadId is not null, alive);

        IEnumerable<Job> DueIn(string queue, IEnumerable<Job> own)
        {
            int slots = alive.Sum(worker => worker.SlotsOn(queue));
            DateTime lostSince =
                slots == 0
                    ? DateTime.MinValue
                    : now - (busy.Count(each => each == queue) < slots ? ResendWhenIdle : ResendWhenBusy);
            bool IsSent(Job job) => job.PublishedAt is not null && job.Queue == queue;
            return own.OrderByDescending(IsSent)
                .Take(Math.Max(slots, 1))
                .Where(job => !IsSent(job) || job.PublishedAt < lostSince);
        }

        // Within a tenant, older runs go first.
        List<Job> due =
        [
            .. ready
                .OrderBy(job => (job.CreatedAt, job.Round, job.Shard))
                .GroupBy(job => (job.TenantId, Queue: QueueOf(job)))
                .SelectMany(own => DueIn(own.Key.Queue, own)),
        ];
        List<Job> taken = [];
        foreach (Job job in await db.WithinQuotasAsync(due, cancellation))
        {
            job.Queue = QueueOf(job);
            if (await db.UnlessLockedAsync(() => MarkSentAsync(db, job, now, cancellation)))
            {
                taken.Add(job);
            }
        }

        return taken;
    }

    private static async Task<bool> MarkSentAsync(PlatformDb db, Job job, DateTime now, CancellationToken cancellation) =>
        await db
            .Jobs.IgnoreQueryFilters()
            .Where(row => row.Id == job.Id && row.State == JobState.Queued && row.PublishedAt == job.PublishedAt)
            .ExecuteUpdateAsync(
                set => set.SetProperty(row => row.PublishedAt, now).SetProperty(row => row.Queue, job.Queue),
                cancellation
            ) > 0;
}
