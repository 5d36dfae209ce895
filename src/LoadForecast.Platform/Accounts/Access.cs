using System.Security.Claims;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Accounts;

/// <summary>Why a sign-in no longer counts.</summary>
public enum Ending
{
    SignedOut,

    /// <summary>The password, the role or the tenant's rules have changed under it.</summary>
    Changed,
    TenantDeleted,
}

/// <summary>Whether a user may be in the portal. It is asked at sign-in, on each request, and on each click or key in an open tab.</summary>
public sealed class Access(Database database, IOptions<IdentityOptions> identity, TimeProvider clock)
{
    public const string Deleted = "Your organisation's account has been deleted, with all its users and data.";

    internal const string Suspended = "Your organisation's account is suspended. Ask the platform admin to resume it.";
    internal const string Disabled = "Your account is disabled. Ask your admin to enable it.";

    /// <summary>Why not, or null if they may.</summary>
    public async Task<string?> ObstacleAsync(User user) => user.IsDisabled ? Disabled : ObstacleOf(await TenantOfAsync(user));

    public async Task<bool> RequiresTwoFactorAsync(User user) => await TenantOfAsync(user) is { RequiresTwoFactor: true };

    /// <summary>Null while the sign-in counts.</summary>
    public async Task<Ending?> EndingOfAsync(ClaimsPrincipal principal)
    {
        string? stamp = principal.FindFirstValue(identity.Value.ClaimsIdentity.SecurityStampClaimType);
        Guid? id = Session.IdOf(principal);
        DateTime now = clock.GetUtcNow().UtcDateTime;
        await using PlatformDb db = database.OpenWithoutTenant();
        IQueryable<Session> open = db.Sessions.Where(session => session.Id == id && session.ExpiresAt > now);
        if (
            await db.Users.AnyAsync(user =>
                open.Any(session => session.UserId == user.Id)
                && user.SecurityStamp == stamp
                && !user.IsDisabled
                && !db.Tenants.Any(tenant =>
                    tenant.Id == user.TenantId
                    && (tenant.State != TenantState.Active || (tenant.RequiresTwoFactor && !user.TwoFactorEnabled))
                )
            )
        )
        {
            return null;
        }

        return Caller.From(principal).TenantId is { } tenantId
            && !await db.Tenants.AnyAsync(tenant => tenant.Id == tenantId && tenant.State != TenantState.Deleting)
                ? Ending.TenantDeleted
            : await open.AnyAsync() ? Ending.Changed
            : Ending.SignedOut;
    }

    internal static string? ObstacleOf(Tenant? tenant) =>
        tenant?.State switch
        {
            TenantState.Suspended => Suspended,
            TenantState.Deleting => Deleted,
            _ => null,
        };

    private async Task<Tenant?> TenantOfAsync(User user)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        return await db.Tenants.SingleOrDefaultAsync(tenant => tenant.Id == user.TenantId);
    }
}
