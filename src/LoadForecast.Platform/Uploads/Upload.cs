using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Uploads;

public enum UploadKind
{
    Readings,
    Weather,
    Holidays,
    Attributes,
}

/// <summary>A file as the user sent it. Its id is also that of its chunks, and the subject of the job that imports it.</summary>
public sealed class Upload : TenantOwned
{
    public const int LongestName = 200;

    public required Guid PortfolioId { get; init; }

    public required UploadKind Kind { get; init; }

    [MaxLength(LongestName)]
    public required string FileName { get; init; }

    public required long Bytes { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>What the import did, once it has succeeded.</summary>
    public string? Outcome { get; set; }

    public string? Warning { get; set; }
}
