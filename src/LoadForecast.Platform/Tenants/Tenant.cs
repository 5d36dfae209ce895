using System.ComponentModel.DataAnnotations;

namespace LoadForecast.Platform.Tenants;

/// <summary>A retailer.</summary>
public sealed class Tenant
{
    public const int LongestName = 100;

    public Guid Id { get; init; } = Guid.CreateVersion7();

    [MaxLength(LongestName)]
    public required string Name { get; init; }

    public required DateTime CreatedAt { get; init; }
}
