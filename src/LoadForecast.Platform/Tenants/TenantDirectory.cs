using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

/// <param name="IsUnclaimed">Whether it has neither a user nor a key, so that its first admin may be invited.</param>
/// <param name="FirstInvitation">That admin's, while it is open.</param>
public sealed record TenantView(Tenant Tenant, Usage Usage, bool IsUnclaimed, AccountLink? FirstInvitation);

/// <summary>What a platform admin does with tenants. None of it shows their data, or gives a way in to a tenant that is in use.</summary>
public sealed class TenantDirectory(
    Database database,
    KeyRing keys,
    Invitations invitations,
    AuditTrail audit,
    JobSignal signal,
    TimeProvider clock
)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>For whoever has the database itself. It returns the key of a tenant admin.</summary>
    public async Task<(Guid TenantId, string Key)> CreateWithKeyAsync(string name, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(Ids.New());
        Tenant tenant = Add(db, AuditEntry.CommandLine, name);
        (_, string key) = keys.Add(db, AuditEntry.CommandLine, "First key", Role.TenantAdmin, days: null);
        await SaveNewAsync(db, tenant, cancellation);
        return (tenant.Id, key);
    }

    public async Task<Guid> CreateAsync(Caller caller, string name, CancellationToken cancellation)
    {
        caller.RequirePlatformAdmin();
        await using PlatformDb db = database.Open(Ids.New());
        Tenant tenant = Add(db, caller.Name, name);
        await SaveNewAsync(db, tenant, cancellation);
        return tenant.Id;
    }

    /// <summary>The caller's own. Null for a platform admin.</summary>
    public async Task<Tenant?> OwnAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        return await db.Tenants.SingleOrDefaultAsync(tenant => tenant.Id == caller.TenantId, cancellation);
    }

    public async Task<TenantView> OwnUsageAsync(Caller caller, CancellationToken cancellation) =>
        await ViewAsync(caller.TenantToManage(), cancellation) ?? throw new NotFoundException("tenant");

    public async Task<TenantView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        caller.RequirePlatformAdmin();
        return await ViewAsync(id, cancellation) ?? throw new NotFoundException("tenant");
    }

    /// <summary>Measuring a tenant takes a pass over its tables, so only a page of them is.</summary>
    public async Task<Paged<TenantView>> ListAsync(Caller caller, string search, int page, CancellationToken cancellation)
    {
        caller.RequirePlatformAdmin();
        await using PlatformDb db = database.OpenWithoutTenant();
        string key = search.Trim().ToUpperInvariant();
        List<Guid> ids = await db
            .Tenants.Where(tenant => tenant.NormalisedName.Contains(key))
            .OrderBy(tenant => tenant.NormalisedName)
            .Select(tenant => tenant.Id)
            .ToListAsync(cancellation);
        var paging = new Paging(ids.Count, 15, page);
        List<TenantView?> views = [];
        foreach (Guid id in paging.Of(ids))
        {
            views.Add(await ViewAsync(id, cancellation));
        }

        return new([.. views.OfType<TenantView>()], paging);
    }

    public async Task<SentLink> InviteFirstAdminAsync(Caller caller, Guid id, string email, CancellationToken cancellation) =>
        (await GetAsync(caller, id, cancellation)).IsUnclaimed
            ? await invitations.InviteFirstAdminAsync(id, caller.Name, email, cancellation)
            : throw new ForbiddenException(
                "This tenant is in use, so only its own admins can invite people to it. Ask one of them."
            );

    public Task SetQuotaAsync(Caller caller, Guid id, Quota quota, CancellationToken cancellation, Stamp? seen = null) =>
        ChangeAsync(
            caller,
            id,
            tenant =>
            {
                Stamp.Of(tenant.Quota).MustBe(seen, $"set the quotas to {tenant.Quota}");
                return $"Set the quotas of {tenant.Name}: {tenant.Quota = quota.Checked()}.";
            },
            cancellation
        );

    public Task SetSuspendedAsync(Caller caller, Guid id, bool isSuspended, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            id,
            tenant =>
            {
                tenant.State = isSuspended ? TenantState.Suspended : TenantState.Active;
                return $"{(isSuspended ? "Suspended" : "Resumed")} {tenant.Name}.";
            },
            cancellation
        );

    /// <summary>Shuts the tenant at once, and leaves the rest to <see cref="TenantRemoval"/>.</summary>
    public Task DeleteAsync(Caller caller, Guid id, string typedName, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            id,
            tenant =>
            {
                (tenant.State, tenant.DeletedBy) =
                    typedName.Trim() == tenant.Name
                        ? (TenantState.Deleting, caller.Name)
                        : throw new InputException(
                            $"That is not this tenant's name, so nothing was deleted. Type {InputException.Quote(tenant.Name)} to confirm."
                        );
                return $"Began to delete {tenant.Name}.";
            },
            cancellation
        );

    private static async Task SaveNewAsync(PlatformDb db, Tenant tenant, CancellationToken cancellation)
    {
        try
        {
            await db.SaveChangesAsync(cancellation);
        }
        catch (DbUpdateException cause)
        {
            if (await db.Tenants.AnyAsync(other => other.NormalisedName == tenant.NormalisedName, cancellation))
            {
                throw new InputException(
                    $"There is already a tenant named {InputException.Quote(tenant.Name)}. Choose another name.",
                    cause
                );
            }

            throw;
        }
    }

    private Tenant Add(PlatformDb db, string actor, string name)
    {
        var tenant = new Tenant
        {
            Id = db.TenantId!.Value,
            Name = Typed.Name(name, "the tenant", Tenant.LongestName),
            CreatedAt = Now,
        };
        db.Tenants.Add(tenant);
        audit.Record(db, actor, AuditTopic.Tenant, $"Created {tenant.Name}.");
        return tenant;
    }

    private async Task<TenantView?> ViewAsync(Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(id);
        if (await db.Tenants.SingleOrDefaultAsync(each => each.Id == id, cancellation) is not { } tenant)
        {
            return null;
        }

        bool isUnclaimed = !await db.IsClaimedAsync(cancellation);
        return new TenantView(
            tenant,
            await db.UsageAsync(Now, cancellation),
            isUnclaimed,
            isUnclaimed ? await db.OpenInvitations(Now).FirstOrDefaultAsync(cancellation) : null
        );
    }

    /// <param name="change">Returns what the audit log is to say.</param>
    private async Task ChangeAsync(Caller caller, Guid id, Func<Tenant, string> change, CancellationToken cancellation)
    {
        caller.RequirePlatformAdmin();
        await using PlatformDb db = database.Open(id);
        await using var transaction = await db.LockTenantAsync(cancellation);
        Tenant tenant = await db.Tenants.SingleOrDefaultAsync(
            each => each.Id == id && each.State != TenantState.Deleting,
            cancellation
        ) ?? throw new NotFoundException("tenant");
        audit.Record(db, caller.Name, AuditTopic.Tenant, change(tenant));
        await db.CommitAsync(signal, cancellation);
    }
}
