using LoadForecast.Core;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

public sealed record TenantSummary(string Name, int Users, DateTime CreatedAt);

public sealed class TenantDirectory(Database database, KeyRing keys, TimeProvider clock)
{
    /// <summary>For whoever has the database itself. It returns the key of a tenant admin.</summary>
    public async Task<(Guid TenantId, string Key)> CreateWithKeyAsync(string name, CancellationToken cancellation)
    {
        var tenant = new Tenant
        {
            Name = Typed.Name(name, "the tenant", Tenant.LongestName),
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        await using PlatformDb db = database.Open(tenant.Id);
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        if (
            (await db.Tenants.Select(other => other.Name).ToListAsync(cancellation)).Contains(
                tenant.Name,
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            throw new InputException(
                $"There is already a tenant named {InputException.Quote(tenant.Name)}. Choose another name."
            );
        }

        db.Tenants.Add(tenant);
        (_, string key) = keys.Add(db, "The command line", "First key", Role.TenantAdmin, days: null);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return (tenant.Id, key);
    }

    public async Task<string?> NameOfAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        return await db
            .Tenants.Where(tenant => tenant.Id == caller.TenantId)
            .Select(tenant => tenant.Name)
            .SingleOrDefaultAsync(cancellation);
    }

    public async Task<IReadOnlyList<TenantSummary>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        if (caller.Role != Role.PlatformAdmin)
        {
            throw new ForbiddenException("Only a platform admin can see the tenants.");
        }

        await using PlatformDb db = database.OpenWithoutTenant();
        return await db
            .Tenants.OrderBy(tenant => tenant.Name)
            .Select(tenant => new TenantSummary(
                tenant.Name,
                db.Users.Count(user => user.TenantId == tenant.Id),
                tenant.CreatedAt
            ))
            .ToListAsync(cancellation);
    }
}
