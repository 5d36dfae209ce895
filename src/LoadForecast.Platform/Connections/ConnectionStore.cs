using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Connections;

/// <param name="Folder">Of an inbox or an outbox, its path within the server's folder.</param>
/// <param name="IsRunning">Whether a job of it is queued or under way.</param>
/// <param name="Waiting">How many of its deliveries are still to go.</param>
public sealed record ConnectionView(
    Connection Connection,
    ConnectionSettings Settings,
    string? Folder,
    bool IsRunning,
    int Waiting,
    ConnectionRun? LastRun,
    IReadOnlyList<Alert> Alerts
);

/// <summary>Reads connections, with what they have done.</summary>
public sealed class ConnectionStore(Database database, Mailer mailer, IOptions<WeatherSettings> weather)
{
    public const int PageSize = 20;

    /// <summary>Why this installation cannot offer a kind. Null if it can.</summary>
    public string? WhyNot(ConnectionKind kind) =>
        kind switch
        {
            ConnectionKind.Weather when !weather.Value.IsSet() => WeatherSettings.NotSet,
            ConnectionKind.Email when !mailer.IsSet =>
                "No mail server has been set up. Ask whoever runs LoadForecast to set Mail:Host, or deliver in another way.",
            _ => null,
        };

    /// <summary>Feeds before deliveries, and each in the order in which they were added.</summary>
    public async Task<IReadOnlyList<ConnectionView>> ListAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        List<ConnectionView> views = [];
        foreach (
            Connection connection in await db.Connections.Where(each => each.PortfolioId == portfolioId).ToListAsync(cancellation)
        )
        {
            views.Add(await ViewAsync(db, connection, cancellation));
        }

        return
        [
            .. views.OrderBy(view => (!view.Connection.Kind.IsFeed(), !view.Connection.IsBuiltIn, view.Connection.CreatedAt)),
        ];
    }

    public async Task<ConnectionView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(db, await db.GetAsync<Connection>(id, cancellation), cancellation);
    }

    /// <summary>The newest first.</summary>
    public async Task<IReadOnlyList<ConnectionRun>> RunsAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Connection>(id, cancellation);
        return await RunsOf(db, id).ToListAsync(cancellation);
    }

    /// <summary>The newest first.</summary>
    public async Task<Paged<Delivery>> DeliveriesAsync(Caller caller, Guid id, int page, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Connection>(id, cancellation);
        IQueryable<Delivery> own = db.Deliveries.Where(each => each.ConnectionId == id);
        var paging = new Paging(await own.CountAsync(cancellation), PageSize, page);
        return new(
            await own.OrderByDescending(each => each.CreatedAt)
                .ThenByDescending(each => each.Title)
                .Skip(paging.Skipped)
                .Take(PageSize)
                .ToListAsync(cancellation),
            paging
        );
    }

    /// <summary>Where a locked nomination has gone, or is still to go.</summary>
    public async Task<IReadOnlyList<(Connection Connection, Delivery Delivery)>> DeliveriesOfAsync(
        Caller caller,
        Guid subjectId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        var found = await (
            from delivery in db.Deliveries
            where delivery.SubjectId == subjectId
            join connection in db.Connections on delivery.ConnectionId equals connection.Id
            orderby connection.CreatedAt
            select new { connection, delivery }
        ).ToListAsync(cancellation);
        return [.. found.Select(each => (each.connection, each.delivery))];
    }

    private static IQueryable<ConnectionRun> RunsOf(PlatformDb db, Guid id) =>
        db.ConnectionRuns.Where(run => run.ConnectionId == id).OrderByDescending(run => run.Number);

    private static async Task<ConnectionView> ViewAsync(PlatformDb db, Connection connection, CancellationToken cancellation) =>
        new(
            connection,
            connection.ReadSettings(),
            connection.IsFolder ? string.Join('/', LocalFolder.StepsTo(connection)) : null,
            await db.Jobs.Open().AnyAsync(job => job.SubjectId == connection.Id, cancellation),
            await db.Deliveries.CountAsync(each => each.ConnectionId == connection.Id && each.NextTryAt != null, cancellation),
            await RunsOf(db, connection.Id).FirstOrDefaultAsync(cancellation),
            await db.OpenAlerts(connection).OrderBy(alert => alert.RaisedAt).ToListAsync(cancellation)
        );
}
