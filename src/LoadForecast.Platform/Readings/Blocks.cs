using System.ComponentModel.DataAnnotations;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Readings;

/// <summary>One meter's readings for one UTC month, whole, as an upload left them. A later version's block replaces it.</summary>
public sealed class ReadingBlock : TenantOwned
{
    public required Guid UploadId { get; init; }

    public required int Attempt { get; init; }

    [MaxLength(ReadingsCsv.LongestMeterId)]
    public required string MeterId { get; init; }

    /// <summary>Such as 201306.</summary>
    public required int Month { get; init; }

    public required byte[] Data { get; init; }
}

/// <summary>The weather, holidays or meter attributes that one upload added.</summary>
public sealed class ContextBlock : TenantOwned
{
    public required Guid UploadId { get; init; }

    public required UploadKind Kind { get; init; }

    public required byte[] Data { get; init; }
}
