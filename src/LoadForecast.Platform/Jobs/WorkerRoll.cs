using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Jobs;

/// <summary>Knows which workers are alive, from their heartbeats.</summary>
public sealed class WorkerRoll(Database database, JobSignal signal, IOptions<JobSettings> settings, TimeProvider clock)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task<List<WorkerNode>> AliveAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        DateTime since = Now - settings.Value.LongestSilence();
        return await db.Workers.AsNoTracking().Where(worker => worker.HeartbeatAt >= since).ToListAsync(cancellation);
    }

    /// <summary>A worker's first heartbeat adds it, and forgets those that died long ago.</summary>
    public async Task BeatAsync(WorkerNode worker, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        DateTime now = Now;
        DateTime longAgo = Now.AddDays(-1);
        if (
            await db
                .Workers.Where(each => each.Id == worker.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(each => each.HeartbeatAt, now), cancellation) == 0
        )
        {
            await db.Workers.Where(each => each.HeartbeatAt < longAgo).ExecuteDeleteAsync(cancellation);
            db.Workers.Add(worker).Entity.HeartbeatAt = now;
            await db.SaveChangesAsync(cancellation);
            signal.Raise();
        }
    }

    public async Task LeaveAsync(WorkerNode worker, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        await db.Workers.Where(each => each.Id == worker.Id).ExecuteDeleteAsync(cancellation);
    }
}
