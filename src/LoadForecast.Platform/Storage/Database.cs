using System.Data;
using System.Data.Common;
using LoadForecast.Core;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Platform.Storage;

/// <summary>Opens a context for one operation. The tenant is always an argument, never ambient.</summary>
public sealed class Database
{
    private readonly DbTransaction? _snapshot;

    public Database(DbContextOptions<PlatformDb> options) =>
        Options = new DbContextOptionsBuilder<PlatformDb>(options).LogTo((_, level) => level >= LogLevel.Error, Notice).Options;

    private Database(DbContextOptions<PlatformDb> options, DbTransaction snapshot)
    {
        Options = options;
        _snapshot = snapshot;
    }

    /// <summary>Raised when any context finds no room to write.</summary>
    public event EventHandler? DiskFull;

    public DbContextOptions<PlatformDb> Options { get; }

    /// <summary>For a database whose own lock on migrations would outlive a process that is killed.</summary>
    public Func<PlatformDb, CancellationToken, Task<IDisposable>>? TakeTurnToMigrate { get; init; }

    public PlatformDb Open(Guid tenantId) => OpenEither(tenantId);

    /// <summary>For what both tenants and the platform itself have: users, invitations and an audit log.</summary>
    public PlatformDb OpenEither(Guid? tenantId)
    {
        var db = new PlatformDb(Options, tenantId);
        if (_snapshot is not null)
        {
            db.Database.SetDbConnection(_snapshot.Connection);
            db.Database.UseTransaction(_snapshot);
        }

        return db;
    }

    /// <summary>Sees tenants and users, and no tenant's data.</summary>
    public PlatformDb OpenWithoutTenant() => OpenEither(null);

    /// <summary>Lends a database whose contexts all see one moment, and run one query at a time. Writers do not wait for it.</summary>
    public async Task ReadSnapshotAsync(Func<Database, Task> read, CancellationToken cancellation)
    {
        await using PlatformDb db = OpenWithoutTenant();
        await using IDbContextTransaction snapshot = await db.Database.BeginTransactionAsync(
            IsolationLevel.Snapshot,
            cancellation
        );
        await read(new Database(Options, snapshot.GetDbTransaction()));
    }

    /// <summary>Several processes may call it at once: they take turns under a lock in the database.</summary>
    public async Task MigrateAsync(CancellationToken cancellation)
    {
        try
        {
            await MigrateOnceAsync(cancellation);
        }
        catch (Exception fault) when (fault is DbException || fault.InnerException is DbException)
        {
            // That lock cannot guard the making of the database itself. Whoever lost that race finds it there the second time.
            await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
            await MigrateOnceAsync(cancellation);
        }

        await Upgrades.ReadingsUpgrade.RunAsync(this, cancellation);
        await Upgrades.ConnectionsUpgrade.RunAsync(this, cancellation);
    }

    private void Notice(EventData failure)
    {
        if (failure is IErrorEventData error && error.Exception.IsDiskFull())
        {
            DiskFull?.Invoke(this, EventArgs.Empty);
        }
    }

    private async Task MigrateOnceAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = OpenWithoutTenant();
        if ((await db.Database.GetAppliedMigrationsAsync(cancellation)).Except(db.Database.GetMigrations()).Any())
        {
            throw new InputException(
                "The database was written by a different or newer release of LoadForecast. Upgrade, or use another database or home folder."
            );
        }

        // Looking first means that an ordinary start takes no lock, and needs no right to change the schema.
        if ((await db.Database.GetPendingMigrationsAsync(cancellation)).Any())
        {
            using IDisposable? turn = TakeTurnToMigrate is { } take ? await take(db, cancellation) : null;
            await db.Database.MigrateAsync(cancellation);
        }
    }
}
