using LoadForecast.Core.Time;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Connections;

/// <summary>Starts the connections that are due. It goes by the rows, so a restart loses nothing and several portals may run it.</summary>
public sealed class ConnectionScheduler(
    Database database,
    ConnectionRunner runner,
    WeatherFeed weather,
    JobSignal signal,
    IOptions<ConnectionLimits> limits,
    TimeProvider clock
)
{
    /// <summary>Of a tenant's feeds, and as many of its deliveries. A worker has several times as many slots, so one tenant's slow servers delay no other's.</summary>
    public const int MostAtOnce = 4;

    // What each inbox held at its last run here. An inbox that looks the same costs no query.
    private readonly Dictionary<Guid, int> _listings = [];

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Queues a job for each that is no folder.</summary>
    public Task QueueDueAsync(CancellationToken cancellation) =>
        ForEachAsync(
            connections => connections.Where(each => each.Kind != ConnectionKind.Inbox && each.Kind != ConnectionKind.Outbox),
            async standing =>
            {
                if (await IsDueAsync(standing, cancellation))
                {
                    await QueueAsync(standing.Connection, cancellation);
                }
            },
            cancellation
        );

    public Task CollectInboxesAsync(CancellationToken cancellation) =>
        ForEachFolderAsync(
            ConnectionKind.Inbox,
            async (standing, folder) =>
            {
                Connection inbox = standing.Connection;
                int listing = folder.Look();
                bool hasChanged = !_listings.TryGetValue(inbox.Id, out int last) || last != listing;
                if ((hasChanged && inbox.ReadSettings().Schedule is null) || await IsDueAsync(standing, cancellation))
                {
                    await runner.RunAsync(inbox.TenantId, inbox.Id, cancellation);
                    _listings[inbox.Id] = listing;
                }
            },
            cancellation
        );

    /// <summary>This needs no worker, so a nomination is there even if it was locked for lack of one.</summary>
    public Task FillOutboxesAsync(CancellationToken cancellation) =>
        ForEachFolderAsync(
            ConnectionKind.Outbox,
            async (standing, _) =>
            {
                if (await IsDueAsync(standing, cancellation))
                {
                    await runner.RunAsync(standing.Connection.TenantId, standing.Connection.Id, cancellation);
                }
            },
            cancellation
        );

    private Task ForEachFolderAsync(
        ConnectionKind kind,
        Func<Standing, LocalFolder, Task> step,
        CancellationToken cancellation
    ) =>
        limits.Value.Folder == ""
            ? Task.CompletedTask
            : ForEachAsync(
                connections => connections.Where(each => each.Kind == kind),
                standing => step(standing, new LocalFolder(limits.Value, standing.Connection)),
                cancellation
            );

    private async Task ForEachAsync(
        Func<IQueryable<Connection>, IQueryable<Connection>> which,
        Func<Standing, Task> step,
        CancellationToken cancellation
    )
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        DateTime now = Now;
        IQueryable<Job> open = all.Jobs.Open();
        List<Standing> idle = await (
            from connection in which(all.OfActiveTenants<Connection>().AsNoTracking())
            where !connection.IsPaused && !open.Any(job => job.SubjectId == connection.Id)
            join portfolio in all.Portfolios on connection.PortfolioId equals portfolio.Id
            orderby connection.LastRunAt != null, connection.LastRunAt
            select new Standing(
                connection,
                portfolio,
                all.Deliveries.Any(delivery => delivery.ConnectionId == connection.Id && delivery.NextTryAt <= now),
                all.Deployments.Any(live => live.PortfolioId == portfolio.Id && live.ChampionId != null)
            )
        ).ToListAsync(cancellation);
        await idle.EachAsync(step, cancellation);
    }

    private async Task<bool> IsDueAsync(Standing standing, CancellationToken cancellation)
    {
        Connection connection = standing.Connection;
        var zone = TimeZones.Named(standing.Portfolio.TimeZone);
        if (connection.Kind == ConnectionKind.Weather)
        {
            await using PlatformDb db = database.Open(connection.TenantId);
            return await weather.IsDueAsync(db, connection, cancellation);
        }

        if (standing.HasDueDelivery || connection.ResumeAt is not null)
        {
            return standing.HasDueDelivery || connection.ResumeAt <= Now;
        }

        if (connection.Kind.IsFeed())
        {
            return connection.IsOnScheduleAt(Now, zone);
        }

        // A nomination goes out only once its gate has closed, so its receiver is tried while there is still time to act.
        return standing is { IsLive: true, Portfolio.GateClosure: { } gate }
            && LocalTimes.Latest(gate.Add(-LocalTimes.BeforeGate), Now, zone) is var trial
            && Now < trial + LocalTimes.BeforeGate
            && !(connection.LastRunAt >= trial)
            && connection.ReadSettings().Sends!.Contains(DeliveryKind.Nomination);
    }

    private async Task QueueAsync(Connection seen, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(seen.TenantId);
        await using var transaction = await db.LockTenantAsync(cancellation);
        JobKind kind = seen.Kind.IsFeed() ? JobKind.Collect : JobKind.Deliver;
        List<Guid> busy = await db
            .Jobs.Open()
            .Where(job => job.Kind == kind)
            .Select(job => job.SubjectId)
            .ToListAsync(cancellation);

        // Another portal may have had it run since.
        if (
            busy.Count < MostAtOnce
            && !busy.Contains(seen.Id)
            && await db.Connections.AnyAsync(each => each.Id == seen.Id && each.LastRunAt == seen.LastRunAt, cancellation)
        )
        {
            // The connection's own runs are the record, so its jobs need not pile up.
            await db.Jobs.Where(job => job.SubjectId == seen.Id).ExecuteDeleteAsync(cancellation);
            db.Jobs.Add(
                new Job
                {
                    Kind = kind,
                    SubjectId = seen.Id,
                    ChainId = seen.Id,
                    Stage = 0,
                    CreatedAt = Now,
                }
            );
            await db.CommitAsync(signal, cancellation);
        }
    }

    private sealed record Standing(Connection Connection, Portfolio Portfolio, bool HasDueDelivery, bool IsLive);
}
