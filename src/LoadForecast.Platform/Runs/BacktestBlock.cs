using System.ComponentModel.DataAnnotations;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

/// <summary>An entry's forecasts for one meter, or for the total, over the test period. It never changes.</summary>
public sealed class BacktestBlock : TenantOwned
{
    public required Guid EntryId { get; init; }

    [MaxLength(ReadingsCsv.LongestMeterId)]
    public required string MeterId { get; init; }

    /// <summary>The actuals that were scored, the forecasts, and then any quantiles, through <see cref="SeriesCodec"/>.</summary>
    public required byte[] Data { get; init; }
}
