using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Phasors;
using LoadForecast.Formats.Phasors;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Phasors;

/// <summary>A file of phasor measurements. Its id is also that of its chunks, and the subject of its one job.</summary>
public sealed class Recording : TenantOwned
{
    [MaxLength(Upload.LongestName)]
    public required string FileName { get; init; }

    public required bool IsSynthetic { get; init; }

    [MaxLength(SearchSettings.LongestPattern)]
    public string? ChannelPattern { get; set; }

    /// <summary>As it was asked for.</summary>
    public int? Window { get; set; }

    /// <summary>How many were found. Null until its job has succeeded.</summary>
    public int? Events { get; set; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public Stamp Stamp => Stamp.Of(new { ChannelPattern, Window });

    internal Download EventsFile(RecordingReport report)
    {
        var table = new Table(
            "Events",
            GridEventTable.Columns,
            GridEventTable.Rows(report.Events, report.Channels, report.Timing)
        );
        return new Download(
            $"{Download.Slug(Path.GetFileNameWithoutExtension(FileName))}-events.csv",
            Download.Csv,
            (target, cancellation) => TableCsv.WriteAsync(target, table, cancellation)
        );
    }
}

/// <summary>A recording's <see cref="RecordingReport"/>, or one channel's <see cref="ChannelTrace"/>.</summary>
public sealed class RecordingBlock : TenantOwned
{
    /// <summary>In place of a channel.</summary>
    public const int Report = -1;

    public required Guid RecordingId { get; init; }

    public required int Channel { get; init; }

    public required byte[] Data { get; init; }
}
