using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

public sealed record TenantSummary(string Name, int Users, DateTime CreatedAt);

public sealed class TenantDirectory(Database database)
{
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
