using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>
/// A portfolio's data after an import, an undo, a ruling or a change of channel. Adding this row is what commits an import's staged segments.
/// What a version holds never changes, so a run can be repeated after its readings have been revised.
/// </summary>
public sealed class DataVersion : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required int Number { get; init; }

    /// <summary>The upload that it imports, if any.</summary>
    public Guid? UploadId { get; set; }

    public Guid? JobId { get; set; }

    /// <summary>The attempt of that job whose segments count. An interrupted one may have left others.</summary>
    public int Attempt { get; set; }

    /// <summary>The number of the first version that leaves this one's layers out.</summary>
    public int? UndoneBy { get; set; }

    /// <summary>Whether it was undone and nothing needed its layers any more, so that they are gone.</summary>
    public bool IsRemoved { get; set; }

    /// <summary>What the portfolio forecasts: import or net.</summary>
    public Channel Channel { get; set; }

    /// <summary>0 until there are readings.</summary>
    public int IntervalMinutes { get; set; }

    public int OffsetMinutes { get; set; }

    public int Meters { get; set; }

    /// <summary>Of import and export together.</summary>
    public long Readings { get; set; }

    public bool HasExport { get; set; }

    public DateOnly? FirstDay { get; set; }

    /// <summary>Once the version is summarised, readings that are held back as misdated do not count.</summary>
    public DateOnly? LastDay { get; set; }

    /// <summary>If it imports readings, where those of most of its upload's meters end.</summary>
    public DateTime? UploadedUntil { get; set; }

    /// <summary>The first day whose readings may differ from the version before, or null if none do.</summary>
    public DateOnly? ChangedFrom { get; set; }

    public TimeGrid? Grid => IntervalMinutes > 0 ? new TimeGrid(IntervalMinutes, OffsetMinutes) : null;

    /// <summary>The next version, with the same readings until an import says otherwise.</summary>
    public static DataVersion After(DataVersion? latest, Guid portfolioId)
    {
        var next = new DataVersion
        {
            PortfolioId = portfolioId,
            Number = (latest?.Number ?? 0) + 1,
            Channel = latest?.Channel ?? Channel.Import,
        };
        next.TakeReadingsOf(latest);
        return next;
    }

    public void TakeReadingsOf(DataVersion? other)
    {
        (IntervalMinutes, OffsetMinutes) = (other?.IntervalMinutes ?? 0, other?.OffsetMinutes ?? 0);
        HasExport = other?.HasExport ?? false;
        (Meters, Readings, FirstDay, LastDay) = (other?.Meters ?? 0, other?.Readings ?? 0, other?.FirstDay, other?.LastDay);
    }
}
