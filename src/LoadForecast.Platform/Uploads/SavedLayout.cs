using System.ComponentModel.DataAnnotations;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Uploads;

/// <summary>A way to read files that a user has named, for all the tenant's portfolios. An upload that uses it takes a copy.</summary>
public sealed class SavedLayout : TenantOwned
{
    [MaxLength(Layout.LongestName)]
    public required string Name { get; init; }

    /// <summary>The databases differ on whether case matters, so uniqueness rests on this copy.</summary>
    [MaxLength(Layout.LongestName)]
    public required string NormalisedName { get; init; }

    public required UploadKind Kind { get; init; }

    public required byte[] Options { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public Layout Read() => new(Name, Upload.OptionsFormat.ReadJson<ReadingOptions>(Options));
}
