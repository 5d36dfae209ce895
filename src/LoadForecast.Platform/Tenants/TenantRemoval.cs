using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

/// <summary>Removes the tenants that are being deleted, in short transactions. One that is interrupted is carried on the next time.</summary>
public sealed class TenantRemoval(Database database, AuditTrail audit)
{
    public async Task RunAsync(CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        foreach (
            Tenant tenant in await all
                .Tenants.AsNoTracking()
                .Where(each => each.State == TenantState.Deleting)
                .ToListAsync(cancellation)
        )
        {
            await using PlatformDb db = database.Open(tenant.Id);
            foreach (TenantTable table in TenantTable.AllOf(db))
            {
                await table.DeleteAsync(cancellation);
            }

            // A row that was written meanwhile makes its foreign key refuse this, and goes the next time.
            await using var transaction = await all.Database.BeginTransactionAsync(cancellation);
            await all.AccountLinks.Where(link => link.TenantId == tenant.Id).ExecuteDeleteAsync(cancellation);
            await all.Users.Where(user => user.TenantId == tenant.Id).ExecuteDeleteAsync(cancellation);
            if (await all.Tenants.Where(each => each.Id == tenant.Id).ExecuteDeleteAsync(cancellation) > 0)
            {
                audit.Record(
                    all,
                    tenant.DeletedBy!,
                    AuditTopic.Tenant,
                    $"Deleted {tenant.Name} ({tenant.Id}) with all its users and data."
                );
                await all.SaveChangesAsync(cancellation);
            }

            await transaction.CommitAsync(cancellation);
        }
    }
}
