using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Modelling;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Registry;

/// <summary>A fitted entry. It never changes. Its artifact holds all that is needed to forecast: options, seed, groups and weights.</summary>
public sealed class ModelVersion : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Guid EntryId { get; init; }

    [MaxLength(40)]
    public required string Model { get; init; }

    public required Horizon Horizon { get; init; }

    public required int DataVersion { get; init; }

    public required Guid ArtifactId { get; init; }

    public required long ArtifactBytes { get; init; }

    public required DateTime CreatedAt { get; init; }
}
