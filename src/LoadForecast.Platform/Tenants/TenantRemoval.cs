using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

/// <summary>Removes the tenants that are being deleted, in short transactions. One that is interrupted is carried on the next time.</summary>
public sealed class TenantRemoval(Database database, AuditTrail audit, Mailer mailer)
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

            List<string> people = await db.OwnUsers()
                .Where(user => !user.IsDisabled)
                .Select(user => user.Email!)
                .ToListAsync(cancellation);
            if (await TryFinishAsync(all, tenant, cancellation) && mailer.IsSet)
            {
                await TellAsync(people, tenant, cancellation);
            }
        }
    }

    /// <summary>False if another portal was first.</summary>
    private async Task<bool> TryFinishAsync(PlatformDb all, Tenant tenant, CancellationToken cancellation)
    {
        // A row that was written meanwhile makes its foreign key refuse this, and goes the next time.
        await using var transaction = await all.Database.BeginTransactionAsync(cancellation);
        await all.AccountLinks.Where(link => link.TenantId == tenant.Id).ExecuteDeleteAsync(cancellation);
        await all.Users.Where(user => user.TenantId == tenant.Id).ExecuteDeleteAsync(cancellation);
        if (await all.Tenants.Where(each => each.Id == tenant.Id).ExecuteDeleteAsync(cancellation) == 0)
        {
            return false;
        }

        audit.Record(
            all,
            tenant.DeletedBy!,
            AuditTopic.Tenant,
            $"Deleted {tenant.Name} ({tenant.Id}) with all its users and data."
        );
        await all.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return true;
    }

    // The sign-in form cannot tell them, since it answers alike for every address. No address is kept to try again.
    private async Task TellAsync(List<string> people, Tenant tenant, CancellationToken cancellation)
    {
        foreach (string email in people)
        {
            await mailer.TrySendAsync(
                [email],
                $"{tenant.Name} has been deleted from LoadForecast",
                $"{tenant.DeletedBy} has deleted {tenant.Name} from {mailer.LinkTo("")}, with all its users and data. Your account is gone with it, so you can no longer sign in.\n",
                cancellation
            );
        }
    }
}
