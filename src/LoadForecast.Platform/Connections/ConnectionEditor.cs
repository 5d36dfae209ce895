using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Connections;

/// <summary>A connection as a user describes it.</summary>
/// <param name="Secret">Null keeps the stored one, and for a new webhook has one made.</param>
public sealed record ConnectionRequest(string Name, ConnectionSettings Settings, string? Secret = null)
{
    public override string ToString() => Name;
}

/// <param name="SigningSecret">A webhook's, if it has just been made. It cannot be read again.</param>
public sealed record SavedConnection(Guid Id, Stamp Stamp, string? SigningSecret);

/// <summary>What an analyst does with connections. Each change is one transaction, with its audit entry.</summary>
public sealed class ConnectionEditor(
    Database database,
    ConnectionStore store,
    WeatherFeed weather,
    LayoutStore layouts,
    SecretKey key,
    AuditTrail audit,
    JobSignal signal,
    TimeProvider clock
)
{
    public const int MostInPortfolio = 20;
    private const int LongestSecret = 20_000;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task<SavedConnection> AddAsync(
        Caller caller,
        Guid portfolioId,
        ConnectionKind kind,
        ConnectionRequest asked,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Portfolio portfolio = await db.GetAsync<Portfolio>(portfolioId, cancellation);
        if (store.WhyNot(kind) is { } reason)
        {
            throw new InputException(reason);
        }

        (ConnectionSettings settings, string path) = await CheckAsync(caller, portfolio, kind, asked.Settings, cancellation);
        await using var transaction = await db.LockTenantAsync(cancellation);
        List<ConnectionKind> others = await db
            .Connections.Where(each => each.PortfolioId == portfolioId)
            .Select(each => each.Kind)
            .ToListAsync(cancellation);
        if (others.Count >= MostInPortfolio || (kind == ConnectionKind.Weather && others.Contains(kind)))
        {
            throw new InputException(
                others.Count >= MostInPortfolio
                    ? $"A portfolio can have {MostInPortfolio} connections. Delete one first."
                    : "This portfolio fetches weather already. Add the places to that connection."
            );
        }

        var connection = new Connection
        {
            PortfolioId = portfolioId,
            Kind = kind,
            Name = "",
            Settings = settings.Save(),
            CreatedAt = Now,
        };
        db.Connections.Add(connection);
        return await SaveAsync(db, caller, connection, asked, path, kept: null, "Added", cancellation);
    }

    public async Task<SavedConnection> ChangeAsync(
        Caller caller,
        Guid id,
        ConnectionRequest asked,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Connection read = await db.GetAsync<Connection>(id, cancellation);
        (ConnectionSettings settings, string path) = await CheckAsync(
            caller,
            await db.GetAsync<Portfolio>(read.PortfolioId, cancellation),
            read.Kind,
            asked.Settings,
            cancellation
        );

        db.ChangeTracker.Clear();
        await using var transaction = await db.LockTenantAsync(cancellation);
        Connection connection = await db.GetAsync<Connection>(id, cancellation);
        connection.Stamp.MustBe(seen, $"changed the connection {connection.Name}");
        ConnectionSettings before = connection.ReadSettings();
        if (connection.IsBuiltIn && settings.Address is not null)
        {
            throw new InputException(
                $"{connection.Name} is always the portfolio's own folder. Add another connection for a folder within it."
            );
        }

        // Else whoever may edit a connection could have its password sent to a server of their own.
        ConnectionSecret? stored = await db.ConnectionSecrets.SingleOrDefaultAsync(each => each.ConnectionId == id, cancellation);
        bool isSameServer =
            stored is not null
            && ServerOf(before) == ServerOf(settings)
            && (before.HostKey is null || before.HostKey == settings.HostKey);
        Credentials? kept = isSameServer ? stored!.Open(key) : null;
        await db.ConnectionSecrets.Where(each => each.ConnectionId == id).ExecuteDeleteAsync(cancellation);
        (connection.Settings, connection.ResumeAt) = (
            settings.Save(),
            connection.Kind.IsFeed() || connection.Failures > 0 ? Now : null
        );
        await TryAgainAsync(db, id, cancellation);

        // A file that was read wrongly and deleted can now be sent again as it is.
        await db
            .CollectedFiles.Where(file => file.ConnectionId == id)
            .ExecuteUpdateAsync(set => set.SetProperty(file => file.Hash, (string?)null), cancellation);
        return await SaveAsync(
            db,
            caller,
            connection,
            asked,
            path == "/" ? kept?.Path ?? path : path,
            kept,
            "Changed",
            cancellation
        );
    }

    /// <summary>A paused feed takes nothing. A paused receiver's deliveries wait.</summary>
    public Task PauseAsync(Caller caller, Guid id, bool isPaused, CancellationToken cancellation) =>
        WithAsync(
            caller,
            id,
            (db, connection) =>
            {
                if (connection.IsPaused != isPaused)
                {
                    (connection.IsPaused, connection.ResumeAt) = (isPaused, connection.Kind.IsFeed() ? Now : connection.ResumeAt);
                    Record(db, caller, connection, isPaused ? "Paused" : "Resumed");
                }

                return Task.CompletedTask;
            },
            cancellation
        );

    /// <summary>Has it run within seconds, whatever its schedule, and try its waiting deliveries at once.</summary>
    public Task RunNowAsync(Caller caller, Guid id, CancellationToken cancellation) =>
        WithAsync(
            caller,
            id,
            (db, connection) =>
            {
                RequireUnpaused(connection);
                connection.AskedAt = connection.ResumeAt = Now;
                return TryAgainAsync(db, id, cancellation);
            },
            cancellation
        );

    /// <summary>Sends a delivery again, under the same id.</summary>
    public Task ResendAsync(Caller caller, Guid id, Guid deliveryId, CancellationToken cancellation) =>
        WithAsync(
            caller,
            id,
            async (db, connection) =>
            {
                Delivery delivery = await db.Deliveries.SingleOrDefaultAsync(
                    each => each.Id == deliveryId && each.ConnectionId == id,
                    cancellation
                ) ?? throw new NotFoundException("delivery");
                RequireUnpaused(connection);
                (delivery.AskedAt, delivery.NextTryAt, delivery.DeliveredAt) = (Now, Now, null);
                audit.Record(
                    db,
                    caller.Name,
                    AuditTopic.Exports,
                    $"Asked {connection.Name} to send {delivery.Title} again.",
                    connection.PortfolioId
                );
            },
            cancellation
        );

    /// <summary>What it has collected stays in the portfolio.</summary>
    public Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation) =>
        WithAsync(
            caller,
            id,
            async (db, connection) =>
            {
                if (connection.IsBuiltIn)
                {
                    throw new InputException(
                        $"Every portfolio has its {connection.Name}, so that cannot be deleted. Pause it instead."
                    );
                }

                await db.Jobs.Where(job => job.SubjectId == id).ExecuteDeleteAsync(cancellation);
                await db.Alerts.Where(alert => alert.ConnectionId == id).ExecuteDeleteAsync(cancellation);
                Record(db, caller, db.Remove(connection).Entity, "Deleted");
            },
            cancellation
        );

    private static void RequireUnpaused(Connection connection)
    {
        if (connection.IsPaused)
        {
            throw new InputException($"{connection.Name} is paused. Resume it first.");
        }
    }

    private static string ServerOf(ConnectionSettings settings) =>
        $"{settings.User}@{new Uri(settings.Address!).GetLeftPart(UriPartial.Authority)}";

    private Task<int> TryAgainAsync(PlatformDb db, Guid id, CancellationToken cancellation)
    {
        DateTime now = Now;
        return db
            .Deliveries.Where(each => each.ConnectionId == id && each.NextTryAt > now)
            .ExecuteUpdateAsync(set => set.SetProperty(each => each.NextTryAt, now), cancellation);
    }

    private async Task<(ConnectionSettings Settings, string Path)> CheckAsync(
        Caller caller,
        Portfolio portfolio,
        ConnectionKind kind,
        ConnectionSettings asked,
        CancellationToken cancellation
    )
    {
        (asked, string path) =
            kind == ConnectionKind.Webhook && Uri.TryCreate(asked.Address, UriKind.Absolute, out Uri? url)
                ? (asked with { Address = url.GetLeftPart(UriPartial.Authority) }, url.PathAndQuery)
                : (asked, "");
        ConnectionSettings settings = asked.CheckedFor(kind);
        if (settings.Layout is { } layout)
        {
            await layouts.NamedAsync(caller, layout, cancellation);
        }

        return (
            kind == ConnectionKind.Weather
                ? settings with
                {
                    Places = await weather.LocateAsync(portfolio, settings.Places ?? [], cancellation),
                }
                : settings,
            path
        );
    }

    private async Task<SavedConnection> SaveAsync(
        PlatformDb db,
        Caller caller,
        Connection connection,
        ConnectionRequest asked,
        string path,
        Credentials? kept,
        string step,
        CancellationToken cancellation
    )
    {
        connection.Name = Typed.Name(asked.Name, "the connection", Connection.LongestName);
        List<string> names = await db
            .Connections.Where(each => each.PortfolioId == connection.PortfolioId && each.Id != connection.Id)
            .Select(each => each.Name)
            .ToListAsync(cancellation);
        if (names.Contains(connection.Name, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"There is already a connection named {InputException.Quote(connection.Name)}. Choose another name."
            );
        }

        string? given = string.IsNullOrWhiteSpace(asked.Secret) ? null : asked.Secret;
        string? made =
            connection.Kind == ConnectionKind.Webhook && (given ?? kept?.Secret) is null ? WebhookReceiver.NewSecret() : null;
        if (connection.Kind.HasSecret())
        {
            string secret = (given is null ? null : Usable(connection.Kind, given))
                ?? kept?.Secret
                ?? made
                ?? throw new InputException(
                    "Give the password, the private key or the secret access key. A stored one is kept only while the server, its host key and the user stay the same."
                );
            db.ConnectionSecrets.Add(ConnectionSecret.Of(connection.Id, new Credentials(secret, path), key));
        }
        else if (given is not null)
        {
            throw new InputException("This kind of connection has no secret. Leave it out.");
        }

        Record(db, caller, connection, step);
        await db.CommitAsync(signal, cancellation);
        return new SavedConnection(connection.Id, connection.Stamp, made);
    }

    private static string Usable(ConnectionKind kind, string secret) =>
        secret.Length > LongestSecret
            ? throw new InputException($"A secret can have up to {LongestSecret:N0} characters. Check what was pasted.")
        : kind == ConnectionKind.Webhook ? WebhookReceiver.CheckedSecret(secret.Trim())
        : kind is ConnectionKind.SftpFeed or ConnectionKind.SftpDelivery ? SftpFolder.CheckedSecret(secret)
        : secret.Trim();

    private void Record(PlatformDb db, Caller caller, Connection connection, string step)
    {
        string place = connection.ReadSettings().Address is { } address ? $" ({address})" : "";
        audit.Record(
            db,
            caller.Name,
            AuditTopic.Settings,
            $"{step} the connection {connection.Name}{place}.",
            connection.PortfolioId
        );
    }

    private async Task WithAsync(
        Caller caller,
        Guid id,
        Func<PlatformDb, Connection, Task> change,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await change(db, await db.GetAsync<Connection>(id, cancellation));
        await db.CommitAsync(signal, cancellation);
    }
}
