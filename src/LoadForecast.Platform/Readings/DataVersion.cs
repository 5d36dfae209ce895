using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>
/// A portfolio's data after one upload. Adding this row is what commits the upload's staged blocks. Versions never change,
/// so a run can be repeated after later uploads have revised its readings.
/// </summary>
public sealed class DataVersion : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required int Number { get; init; }

    public required Guid UploadId { get; init; }

    /// <summary>The attempt of the import whose blocks count. An interrupted one may have left others.</summary>
    public required int Attempt { get; init; }

    /// <summary>0 until there are readings.</summary>
    public int IntervalMinutes { get; set; }

    public int OffsetMinutes { get; set; }

    public int Meters { get; set; }

    public long Readings { get; set; }

    public DateOnly? FirstDay { get; set; }

    public DateOnly? LastDay { get; set; }

    public TimeGrid? Grid => IntervalMinutes > 0 ? new TimeGrid(IntervalMinutes, OffsetMinutes) : null;

    /// <summary>The next version, with the same readings until an import says otherwise.</summary>
    public static DataVersion After(DataVersion? latest, Guid portfolioId, Guid uploadId, int attempt) =>
        new()
        {
            PortfolioId = portfolioId,
            Number = (latest?.Number ?? 0) + 1,
            UploadId = uploadId,
            Attempt = attempt,
            IntervalMinutes = latest?.IntervalMinutes ?? 0,
            OffsetMinutes = latest?.OffsetMinutes ?? 0,
            Meters = latest?.Meters ?? 0,
            Readings = latest?.Readings ?? 0,
            FirstDay = latest?.FirstDay,
            LastDay = latest?.LastDay,
        };
}
