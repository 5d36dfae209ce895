using System.Security.Claims;
using LoadForecast.Platform.Audit;

namespace LoadForecast.Platform.Tenants;

/// <summary>Who asks. Every operation takes one and checks it, so a hidden button is never the only guard.</summary>
public sealed record Caller(Guid? TenantId, string Name, Role Role)
{
    internal const string TenantClaim = "tenant";

    /// <summary>Whether they may create portfolios, upload and train.</summary>
    public bool CanAnalyse => Role is Role.Analyst or Role.TenantAdmin;

    /// <summary>Whether they may run demand-response programmes, and decide on their customers.</summary>
    public bool CanManageCustomers => Role is Role.AccountManager or Role.TenantAdmin;

    /// <summary>For what is done by itself, with an analyst's rights.</summary>
    public static Caller Automatic(Guid tenantId) => new(tenantId, AuditEntry.Automatic, Role.Analyst);

    public static Caller From(ClaimsPrincipal user) =>
        user is { Identity: { IsAuthenticated: true, Name: { } name } }
            ? new Caller(
                Guid.TryParse(user.FindFirstValue(TenantClaim), out Guid tenant) ? tenant : null,
                name,
                Enum.Parse<Role>(user.FindFirstValue(ClaimTypes.Role)!)
            )
            : throw new ForbiddenException("Sign in first.");

    public Guid TenantToRead() =>
        TenantId ?? throw new ForbiddenException("A platform admin cannot see a retailer's data. Sign in as one of its users.");

    public Guid TenantToManage() =>
        Role == Role.TenantAdmin
            ? TenantToRead()
            : throw new ForbiddenException("Only tenant admins can do this. Ask one of them.");

    /// <summary>The tenant whose users and audit log they manage. Null if it is the platform's own.</summary>
    public Guid? TenantToAdminister() => Role == Role.PlatformAdmin ? null : TenantToManage();

    public void RequirePlatformAdmin()
    {
        if (Role != Role.PlatformAdmin)
        {
            throw new ForbiddenException("Only platform admins can do this. Ask one of them.");
        }
    }

    /// <summary>What <see cref="From"/> reads.</summary>
    public ClaimsPrincipal AsPrincipal(string scheme) =>
        new(
            new ClaimsIdentity(
                [new(ClaimTypes.Name, Name), new(ClaimTypes.Role, $"{Role}"), new(TenantClaim, $"{TenantId}")],
                scheme
            )
        );

    public Guid TenantToAnalyse() =>
        CanAnalyse
            ? TenantToRead()
            : throw new ForbiddenException("Only analysts and tenant admins can do this. Ask one of them.");

    public Guid TenantToManageCustomers() =>
        CanManageCustomers
            ? TenantToRead()
            : throw new ForbiddenException("Only account managers and tenant admins can do this. Ask one of them.");
}

public sealed class ForbiddenException(string message) : Exception(message);
