using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Forecasts;

/// <summary>A live forecast, as it was issued. It never changes: newer data for the same origin gives another.</summary>
public sealed class IssuedForecast : Stageable
{
    public required Guid PortfolioId { get; init; }

    public required Guid DeploymentId { get; init; }

    /// <summary>Rises with each forecast of its deployment.</summary>
    public required int Number { get; set; }

    public required Guid VersionId { get; init; }

    public required int DataVersion { get; init; }

    public required DateTime Origin { get; init; }

    public required DateTime End { get; init; }

    /// <summary>Where the readings that it used end, for most meters.</summary>
    public required DateTime ReadingsEnd { get; init; }

    public required DateTime IssuedAt { get; set; }

    public required ForecastReason Reason { get; init; }

    [MaxLength(256)]
    public required string IssuedBy { get; init; }

    /// <summary>A <see cref="ForecastFacts"/>.</summary>
    public required byte[] Facts { get; set; }

    /// <summary>Whether it was made after its span had begun. It still used no reading from after its cut-off.</summary>
    public bool IsLate => IssuedAt > Origin;
}

public enum WeatherSource
{
    /// <summary>The model reads no weather, or there is too little for it to use.</summary>
    None,
    Forecast,

    /// <summary>Recorded weather reached over the span.</summary>
    Uploaded,

    /// <summary>The climate stood in, for some of the span or at some location.</summary>
    Usual,
}

public readonly record struct PartitionBlocks(int Partition, int Blocks);

/// <param name="FirstMeters">The first id in each <see cref="ForecastBlock"/> of meters.</param>
/// <param name="Celsius">The temperature that was assumed at each step, as the mean of the locations.</param>
public sealed record ForecastFacts(
    TimeGrid Grid,
    int Meters,
    IReadOnlyList<string> FirstMeters,
    WeatherSource Weather,
    DateTime? WeatherIssuedAt,
    float[] Celsius,
    IReadOnlyList<FallbackSummary> Fallbacks,
    IReadOnlyList<string> Warnings
)
{
    private static readonly StoredFormat Format = new("description of a forecast", "LFFF", 2);

    /// <summary>Which weather went into it. Version 1 does not say.</summary>
    public WeatherUse? WeatherUse { get; init; }

    /// <summary>How much of the total rests on joiners and silent meters. Version 1 does not say.</summary>
    public CustomerCount? Customers { get; init; }

    /// <summary>That of the <see cref="Quality.EventHours"/> that it left out.</summary>
    public string? EventsChecksum { get; init; }

    /// <summary>How the blocks of meters follow each other. In version 1 they are all one partition.</summary>
    public PartitionBlocks[]? Partitions { get; init; }

    public static ForecastFacts Load(byte[] bytes) => Format.ReadJson<ForecastFacts>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>The blocks that may have a partition's meters. A customer who was unread then is in the last partition's.</summary>
    public IEnumerable<int> PositionsOf(int? partition) => RunsOf(partition).SelectMany(run => run);

    /// <summary>Those of them that may have one meter.</summary>
    public IEnumerable<int> PositionsOf(string meterId, int? partition) =>
        RunsOf(partition)
            .SelectMany(run => run.Where(position => string.CompareOrdinal(FirstMeters[position - 1], meterId) <= 0).TakeLast(1));

    /// <summary>With one block fewer in the partition that has this position.</summary>
    internal ForecastFacts WithoutBlock(int position)
    {
        int before = 0;
        return this with
        {
            Partitions = Partitions
                ?.Select(each =>
                    before < position && position <= (before += each.Blocks) ? each with { Blocks = each.Blocks - 1 } : each
                )
                .ToArray(),
        };
    }

    private IEnumerable<IEnumerable<int>> RunsOf(int? partition)
    {
        PartitionBlocks[] all = Partitions ?? [new PartitionBlocks(0, FirstMeters.Count)];
        return all.Index()
            .Where(each => each.Item.Partition == partition || each.Index == all.Length - 1)
            .Select(each => Enumerable.Range(1 + all.Take(each.Index).Sum(earlier => earlier.Blocks), each.Item.Blocks));
    }
}
