using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Keys;

/// <summary>A tenant's API keys.</summary>
public sealed class KeyRing(Database database, AuditTrail audit, TimeProvider clock)
{
    private const int MostDays = 3650;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <param name="days">How long it is valid, or null for as long as it is not revoked.</param>
    /// <returns>With the key itself, which cannot be had again.</returns>
    public async Task<(ApiKey Row, string Key)> CreateAsync(
        Caller caller,
        string name,
        Role role,
        int? days,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManage());
        (ApiKey row, string key) = Add(db, caller.Name, name, role, days);
        await db.SaveChangesAsync(cancellation);
        return (row, key);
    }

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<ApiKey>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManage());
        return await db.ApiKeys.OrderByDescending(key => key.CreatedAt).ToListAsync(cancellation);
    }

    public async Task RevokeAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManage());
        if (await db.GetAsync<ApiKey>(id, cancellation) is { RevokedAt: null } key)
        {
            key.RevokedAt = Now;
            audit.Record(db, caller.Name, AuditTopic.Keys, $"Revoked {key.Actor}.");
            await db.SaveChangesAsync(cancellation);
        }
    }

    /// <summary>Null unless the key is valid and its tenant active. It is looked up for each request, so revoking it takes effect at once.</summary>
    public async Task<ApiKey?> FindAsync(string key, CancellationToken cancellation)
    {
        string hash = Secret.HashOf(key);
        DateTime now = Now;
        await using PlatformDb db = database.OpenWithoutTenant();
        IQueryable<ApiKey> row = db.OfActiveTenants<ApiKey>().Where(each => each.Hash == hash);
        if (await row.AsNoTracking().SingleOrDefaultAsync(cancellation) is not { } found || !found.IsValidAt(now))
        {
            return null;
        }

        if (!(found.LastUsedAt > now.AddHours(-1)))
        {
            try
            {
                await row.ExecuteUpdateAsync(set => set.SetProperty(each => each.LastUsedAt, now), cancellation);
            }
            catch (Exception fault) when (fault.IsDiskFull())
            {
                // Reading needs no room, and tomorrow's forecast matters more than this note.
            }
        }

        return found;
    }

    internal (ApiKey Row, string Key) Add(PlatformDb db, string actor, string name, Role role, int? days)
    {
        if (!RoleNames.OfATenant.Contains(role))
        {
            throw new InputException(
                "A key acts as a viewer, an account manager, an analyst or a tenant admin. Choose one of those."
            );
        }

        if (days is < 1 or > MostDays)
        {
            throw new InputException($"A key can be valid for 1 to {MostDays:N0} days. Choose a number in that range, or none.");
        }

        string key = $"lf_{Secret.New()}";
        var row = new ApiKey
        {
            Name = Typed.Name(name, "the key", ApiKey.LongestName),
            Role = role,
            Hash = Secret.HashOf(key),
            Ending = key[^4..],
            CreatedBy = actor,
            CreatedAt = Now,
            ExpiresAt = days is null ? null : Now.AddDays(days.Value),
        };
        db.ApiKeys.Add(row);
        audit.Record(db, actor, AuditTopic.Keys, $"Created {row.Actor} in the role {role.InLowerCase()}.");
        return (row, key);
    }
}
