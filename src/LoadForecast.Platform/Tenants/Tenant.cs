using System.ComponentModel.DataAnnotations;

namespace LoadForecast.Platform.Tenants;

/// <summary>A retailer.</summary>
public sealed class Tenant
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    [MaxLength(100)]
    public required string Name { get; init; }

    public required DateTime CreatedAt { get; init; }
}
