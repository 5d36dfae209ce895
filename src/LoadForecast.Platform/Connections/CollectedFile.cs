using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Connections;

/// <summary>A file at a feed's source, as it was last seen. The row goes when the file does.</summary>
public sealed class CollectedFile : TenantOwned
{
    public const int LongestName = 1024;

    public required Guid ConnectionId { get; init; }

    [MaxLength(LongestName)]
    public required string Name { get; init; }

    /// <summary>Of its size and its time of change.</summary>
    [MaxLength(50)]
    public string Mark { get; set; } = "";

    /// <summary>Since when it has had that mark. Null once it has been taken.</summary>
    public DateTime? WaitingSince { get; set; }

    /// <summary>Of the content that was last taken under this name.</summary>
    [MaxLength(Secret.HashLength)]
    public string? Hash { get; set; }

    public Guid? UploadId { get; set; }
}
