using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Keys;

/// <summary>Lets a program act for a tenant in one role. The key itself is never stored.</summary>
public sealed class ApiKey : TenantOwned
{
    public const int LongestName = 100;

    [MaxLength(LongestName)]
    public required string Name { get; init; }

    public required Role Role { get; init; }

    [MaxLength(Secret.HashLength)]
    public required string Hash { get; init; }

    /// <summary>Its last characters, by which its owner can tell it from others.</summary>
    [MaxLength(4)]
    public required string Ending { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public required DateTime? ExpiresAt { get; init; }

    public DateTime? RevokedAt { get; set; }

    /// <summary>To within an hour.</summary>
    public DateTime? LastUsedAt { get; set; }

    /// <summary>How it appears as the author of things.</summary>
    public string Actor => $"{Name} (key …{Ending})";

    /// <summary>A key can make keys, so those that come from someone include their keys' keys.</summary>
    public static List<ApiKey> MadeBy(string actor, IEnumerable<ApiKey> all)
    {
        List<ApiKey> made = [];
        foreach (ApiKey key in all.OrderBy(key => key.CreatedAt))
        {
            if (key.CreatedBy == actor || made.Exists(maker => maker.Actor == key.CreatedBy))
            {
                made.Add(key);
            }
        }

        return made;
    }

    public bool IsValidAt(DateTime now) => RevokedAt is null && !(ExpiresAt <= now);
}
