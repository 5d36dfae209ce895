using System.ComponentModel.DataAnnotations;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Registry;

/// <summary>A fitted model in the registry. What it is never changes. Its artifact is a file under its id, and holds all that is needed to forecast.</summary>
public sealed class ModelVersion : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    /// <summary>Counted within its portfolio, and never used again.</summary>
    public required int Number { get; init; }

    /// <summary>The run's entry that fitted it. Null if it was refitted for live use.</summary>
    public Guid? EntryId { get; init; }

    /// <summary>The number of the version that it was refitted from.</summary>
    public int? RefitOf { get; init; }

    [MaxLength(40)]
    public required string Model { get; init; }

    public required Horizon Horizon { get; init; }

    /// <summary>A <see cref="Registry.Recipe"/>.</summary>
    public required byte[] Recipe { get; init; }

    public required int DataVersion { get; init; }

    /// <summary>It has learnt from the readings before this time.</summary>
    public required DateTime TrainedUntil { get; init; }

    /// <summary>A <see cref="BacktestRecord"/>. A run's version gets it once, when it has been scored.</summary>
    public byte[]? Backtest { get; set; }

    public required long ArtifactBytes { get; init; }

    /// <summary>SHA-256, in hexadecimal.</summary>
    [MaxLength(64)]
    public required string ArtifactChecksum { get; init; }

    public required int ArtifactFormat { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public DateTime? ArchivedAt { get; set; }

    /// <summary>When retention removed its artifact. The row stays, since issued forecasts name it.</summary>
    public DateTime? PrunedAt { get; set; }

    public string Name => $"version {Number} ({ModelWords.Model(Model)})";

    public Recipe ReadRecipe() => Registry.Recipe.Load(Recipe);

    public BacktestRecord? ReadBacktest() => Backtest is null ? null : BacktestRecord.Load(Backtest);
}
