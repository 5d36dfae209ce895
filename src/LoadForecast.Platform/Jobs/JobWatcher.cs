using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Platform.Jobs;

/// <summary>
/// Reads a tenant's jobs once a second for all its listeners in this process, and only while it has one.
/// It asks the database rather than the bus, so it follows workers in any process.
/// </summary>
public sealed partial class JobWatcher(Database database, TimeProvider clock, ILogger<JobWatcher> log)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<Guid, Watch> _watches = [];

    /// <summary>Subscribe before reading what the news is of, so that no change falls between the two.</summary>
    /// <param name="hear">Is called at most once for each look, on the watcher's thread. It must not wait or throw.</param>
    public IDisposable Subscribe(Caller caller, Action<JobNews> hear)
    {
        var subscription = new Subscription(this, caller.TenantToRead(), hear);
        lock (_lock)
        {
            if (!_watches.TryGetValue(subscription.TenantId, out Watch? watch))
            {
                _watches[subscription.TenantId] = watch = Start(subscription.TenantId);
            }

            watch.Subscriptions.Add(subscription);
        }

        return subscription;
    }

    private Watch Start(Guid tenantId)
    {
        var watch = new Watch(new PeriodicTimer(Interval, clock), []);

        // The watch outlasts its first listener, so it must not run on that one's circuit or carry its trace.
        using (ExecutionContext.SuppressFlow())
        {
            _ = Task.Run(() => FollowAsync(tenantId, watch));
        }

        return watch;
    }

    private void End(Subscription subscription)
    {
        lock (_lock)
        {
            if (
                _watches.TryGetValue(subscription.TenantId, out Watch? watch)
                && watch.Subscriptions.Remove(subscription)
                && watch.Subscriptions.Count == 0
            )
            {
                _watches.Remove(subscription.TenantId);
                watch.Timer.Dispose();
            }
        }
    }

    private async Task FollowAsync(Guid tenantId, Watch watch)
    {
        // All that the first look finds is news, as it may have happened since the first listener read it.
        JobSnapshot? last = JobSnapshot.Empty;
        while (await watch.Timer.WaitForNextTickAsync())
        {
            JobSnapshot? now = await LookAsync(tenantId, isFailing: last is null);
            JobNews? news = (last, now) switch
            {
                (null, null) => null,
                (null, _) or (_, null) => JobNews.Anything,
                _ => now.Since(last),
            };
            last = now;
            if (news is not null)
            {
                Tell(watch, news);
            }
        }
    }

    // Null if the database cannot be read.
    private async Task<JobSnapshot?> LookAsync(Guid tenantId, bool isFailing)
    {
        try
        {
            await using PlatformDb db = database.Open(tenantId);
            return await JobSnapshot.ReadAsync(db, clock.GetUtcNow().UtcDateTime, CancellationToken.None);
        }
        catch (Exception fault)
        {
            if (!isFailing)
            {
                LogFault(fault);
            }

            return null;
        }
    }

    private void Tell(Watch watch, JobNews news)
    {
        lock (_lock)
        {
            watch.Subscriptions.ForEach(subscription => subscription.Hear(news));
        }
    }

    [LoggerMessage(LogLevel.Warning, "Jobs could not be read for the open pages. That is tried again each second.")]
    private partial void LogFault(Exception fault);

    private sealed record Watch(PeriodicTimer Timer, List<Subscription> Subscriptions);

    private sealed class Subscription(JobWatcher watcher, Guid tenantId, Action<JobNews> hear) : IDisposable
    {
        public Guid TenantId => tenantId;

        public Action<JobNews> Hear => hear;

        public void Dispose() => watcher.End(this);
    }
}
