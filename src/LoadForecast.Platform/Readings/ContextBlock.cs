using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Readings;

/// <summary>The weather, holidays or meter attributes that one upload added.</summary>
public sealed class ContextBlock : TenantOwned
{
    public required Guid VersionId { get; init; }

    public required UploadKind Kind { get; init; }

    public required byte[] Data { get; init; }
}
