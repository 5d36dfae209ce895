using System.Security.Claims;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Tenants;

/// <summary>Puts what <see cref="Caller"/> needs into the sign-in.</summary>
internal sealed class UserClaims(UserManager<User> users, IOptions<IdentityOptions> options)
    : UserClaimsPrincipalFactory<User>(users, options)
{
    protected override async Task<ClaimsIdentity> GenerateClaimsAsync(User user)
    {
        ClaimsIdentity identity = await base.GenerateClaimsAsync(user);
        identity.AddClaim(new Claim(ClaimTypes.Role, user.Role.ToString()));
        if (user.TenantId is { } tenant)
        {
            identity.AddClaim(new Claim(Caller.TenantClaim, tenant.ToString()));
        }

        return identity;
    }
}
