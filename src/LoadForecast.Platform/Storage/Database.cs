using System.Data.Common;
using LoadForecast.Core;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Storage;

/// <summary>Opens a context for one operation. The tenant is always an argument, never ambient.</summary>
public sealed class Database(DbContextOptions<PlatformDb> options)
{
    public DbContextOptions<PlatformDb> Options => options;

    public PlatformDb Open(Guid tenantId) => new(options, tenantId);

    /// <summary>For what both tenants and the platform itself have: users, invitations and an audit log.</summary>
    public PlatformDb OpenEither(Guid? tenantId) => new(options, tenantId);

    /// <summary>Sees tenants and users, and no tenant's data.</summary>
    public PlatformDb OpenWithoutTenant() => new(options, null);

    /// <summary>Several processes may call it at once: they take turns under a lock in the database.</summary>
    public async Task MigrateAsync(CancellationToken cancellation)
    {
        try
        {
            await MigrateOnceAsync(cancellation);
        }
        catch (DbException)
        {
            // That lock cannot guard the making of the database itself. Whoever lost that race finds it there the second time.
            await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
            await MigrateOnceAsync(cancellation);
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
            await db.Database.MigrateAsync(cancellation);
        }
    }
}
