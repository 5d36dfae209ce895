using Microsoft.AspNetCore.Identity;

namespace LoadForecast.Platform.Tenants;

public enum Role
{
    Viewer,
    AccountManager,
    Analyst,
    TenantAdmin,

    /// <summary>Runs the installation, belongs to no tenant, and sees no meter data.</summary>
    PlatformAdmin,
}

public sealed class User : IdentityUser<Guid>
{
    public Guid? TenantId { get; init; }

    public Role Role { get; set; }

    /// <summary>Users are disabled and never deleted, so that what they did keeps its author.</summary>
    public bool IsDisabled { get; set; }

    public DateTime? LastSignInAt { get; set; }

    /// <summary>The half minute of the last authenticator code that they gave. Only later ones are taken.</summary>
    public long? LastCodeStep { get; set; }
}

public static class RoleNames
{
    public static readonly Role[] OfATenant = [Role.Viewer, Role.AccountManager, Role.Analyst, Role.TenantAdmin];

    public static Role[] OpenTo(Guid? tenantId) => tenantId is null ? [Role.PlatformAdmin] : OfATenant;

    public static string InLowerCase(this Role role) => role.InWords().ToLowerInvariant();

    public static string InWords(this Role role) =>
        role switch
        {
            Role.AccountManager => "Account manager",
            Role.TenantAdmin => "Tenant admin",
            Role.PlatformAdmin => "Platform admin",
            _ => role.ToString(),
        };
}
