using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Audit;

public enum AuditTopic
{
    Models,
    Uploads,
    Keys,
}

/// <summary>Who did what. It is never changed, and it outlasts what it tells of.</summary>
public sealed class AuditEntry : TenantOwned
{
    /// <summary>In place of a user's name, for what was done by itself.</summary>
    public const string Automatic = "LoadForecast";

    public required DateTime At { get; init; }

    [MaxLength(256)]
    public required string Actor { get; init; }

    public required AuditTopic Topic { get; init; }

    public Guid? PortfolioId { get; init; }

    public required string Text { get; init; }
}
