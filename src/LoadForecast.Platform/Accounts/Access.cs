using System.Security.Claims;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Accounts;

/// <summary>Whether a user may be in the portal. It is asked at sign-in, on each request, and every few seconds for an open tab.</summary>
public sealed class Access(Database database, IOptions<IdentityOptions> identity)
{
    internal const string Suspended = "Your organisation's account is suspended. Ask the platform admin to resume it.",
        Disabled = "Your account is disabled. Ask your admin to enable it.";

    /// <summary>Why not, or null if they may.</summary>
    public async Task<string?> ObstacleAsync(User user) =>
        user.IsDisabled ? Disabled
        : await TenantOfAsync(user) is { State: not TenantState.Active } ? Suspended
        : null;

    public async Task<bool> RequiresTwoFactorAsync(User user) => await TenantOfAsync(user) is { RequiresTwoFactor: true };

    /// <summary>False once the password, the role or the tenant's rules have changed under a sign-in.</summary>
    public async Task<bool> IsCurrentAsync(ClaimsPrincipal? principal)
    {
        ClaimsIdentityOptions claims = identity.Value.ClaimsIdentity;
        string? stamp = principal?.FindFirstValue(claims.SecurityStampClaimType);
        await using PlatformDb db = database.OpenWithoutTenant();
        return Guid.TryParse(principal?.FindFirstValue(claims.UserIdClaimType), out Guid id)
            && await db.Users.AnyAsync(user =>
                user.Id == id
                && user.SecurityStamp == stamp
                && !user.IsDisabled
                && !db.Tenants.Any(tenant =>
                    tenant.Id == user.TenantId
                    && (tenant.State != TenantState.Active || (tenant.RequiresTwoFactor && !user.TwoFactorEnabled))
                )
            );
    }

    private async Task<Tenant?> TenantOfAsync(User user)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        return await db.Tenants.SingleOrDefaultAsync(tenant => tenant.Id == user.TenantId);
    }
}
