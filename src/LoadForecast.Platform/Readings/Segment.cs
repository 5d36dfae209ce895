using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>
/// Readings of one bundle of meters within one UTC month, as <see cref="Layer"/>s. An import adds one with what it changes.
/// Compaction later puts a month's segments together into one block, and keeps every layer.
/// </summary>
public sealed class Segment : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    /// <summary>As <see cref="Roster.BundleOf"/>.</summary>
    public required int Bundle { get; init; }

    /// <summary>As <see cref="UtcMonth.Number"/>.</summary>
    public required int Month { get; init; }

    /// <summary>The time that its layers cover, in minutes since 1970.</summary>
    public required int FirstMinute { get; init; }

    public required int EndMinute { get; init; }

    /// <summary>The data versions that its layers belong to.</summary>
    public required int FirstVersion { get; init; }

    public required int LastVersion { get; init; }

    /// <summary>The import that staged it. It counts once a <see cref="DataVersion"/> names this job and attempt. A block has none.</summary>
    public Guid? JobId { get; init; }

    public int Attempt { get; init; }

    public required byte[] Data { get; init; }

    /// <param name="layers">Of one bundle and month.</param>
    public static Segment Of(Guid portfolioId, IReadOnlyList<Layer> layers, UtcMonth month, ImportAttempt? stagedBy) =>
        new()
        {
            PortfolioId = portfolioId,
            Bundle = Roster.BundleOf(layers[0].Meter),
            Month = month.Number,
            FirstMinute = layers.Min(layer => layer.FirstMinute),
            EndMinute = layers.Max(layer => layer.EndMinute),
            FirstVersion = layers.Min(layer => layer.Version),
            LastVersion = layers.Max(layer => layer.Version),
            JobId = stagedBy?.JobId,
            Attempt = stagedBy?.Attempt ?? 0,
            Data = Layer.Encode(layers),
        };
}

public readonly record struct ImportAttempt(Guid JobId, int Attempt);
