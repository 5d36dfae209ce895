using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Storage;

public sealed class Visibility(Database database)
{
    /// <summary>False alike for a row that does not exist and for another tenant's.</summary>
    public async Task<bool> CanSeeAsync<T>(Caller caller, Guid id, CancellationToken cancellation)
        where T : TenantOwned
    {
        await using PlatformDb db = database.OpenEither(caller.TenantId);
        return await db.Set<T>().AnyAsync(row => row.Id == id, cancellation);
    }

    public async Task<bool> CanSeeTenantAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        return caller.Role == Role.PlatformAdmin && await db.Tenants.AnyAsync(tenant => tenant.Id == id, cancellation);
    }
}
