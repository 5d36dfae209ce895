using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Audit;

public enum AuditTopic
{
    SignIns,
    Users,
    Keys,
    Uploads,
    Exports,
    Models,
    Deletions,
    Settings,
    Nominations,

    /// <summary>What platform admins did to a tenant. They see these entries too, and no others.</summary>
    Tenant,
}

/// <summary>Who did what. It is never changed, and it outlasts what it tells of.</summary>
public sealed class AuditEntry : TenantOwned
{
    /// <summary>In place of a user's name, for what was done by itself.</summary>
    public const string Automatic = "LoadForecast";

    /// <summary>In place of a user's name, for what was done on the server's own machine.</summary>
    public const string CommandLine = "The command line";

    public required DateTime At { get; init; }

    [MaxLength(256)]
    public required string Actor { get; init; }

    public required AuditTopic Topic { get; init; }

    public Guid? PortfolioId { get; init; }

    public required string Text { get; init; }

    /// <summary>The actor and the text in upper case. The databases differ on whether case matters.</summary>
    public required string SearchText { get; init; }
}

/// <summary>An <see cref="AuditEntry"/> that belongs to no tenant: about the platform's admins, or a tenant that is gone.</summary>
public sealed class PlatformAuditEntry
{
    public Guid Id { get; init; } = Ids.New();

    public required DateTime At { get; init; }

    [MaxLength(256)]
    public required string Actor { get; init; }

    public required AuditTopic Topic { get; init; }

    public required string Text { get; init; }

    public required string SearchText { get; init; }
}
