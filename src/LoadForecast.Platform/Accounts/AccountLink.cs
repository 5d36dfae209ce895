using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Accounts;

public enum LinkPurpose
{
    /// <summary>Makes an installation's first platform admin.</summary>
    SetUp,
    Invitation,
    PasswordReset,
}

/// <summary>A link that works once, until it expires. Its secret is never stored. It is opened before any tenant is known.</summary>
public sealed class AccountLink
{
    public const string Page = "link";

    public Guid Id { get; init; } = Ids.New();

    public required LinkPurpose Purpose { get; init; }

    public required Guid? TenantId { get; init; }

    /// <summary>In lower case. Empty for the set-up, where it is asked for.</summary>
    [MaxLength(EmailAddress.Longest)]
    public required string Email { get; init; }

    public required Role Role { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    [MaxLength(Secret.HashLength)]
    public string Hash { get; private set; } = "";

    public DateTime ExpiresAt { get; private set; }

    /// <summary>Gives it its secret, and returns the path that opens it.</summary>
    internal string Issue(DateTime now)
    {
        string secret = Secret.New();
        (Hash, ExpiresAt) = (
            Secret.HashOf(secret),
            now + (Purpose == LinkPurpose.Invitation ? TimeSpan.FromDays(7) : TimeSpan.FromHours(2))
        );
        return $"{Page}?secret={secret}";
    }
}

/// <param name="Path">Below the portal's address. Null if it went by e-mail, since then only its receiver may see it.</param>
public sealed record SentLink(Guid Id, string Email, DateTime ExpiresAt, string? Path);
