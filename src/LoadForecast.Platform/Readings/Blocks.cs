using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Readings;

/// <summary>One channel of a meter for one UTC month, whole, as an import left it. A later version's block replaces it.</summary>
public sealed class ReadingBlock : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    /// <summary>The import that staged it. It counts once a <see cref="DataVersion"/> names this job and attempt.</summary>
    public required Guid JobId { get; init; }

    public required int Attempt { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    public required Channel Channel { get; init; }

    /// <summary>Such as 201306.</summary>
    public required int Month { get; init; }

    public required byte[] Data { get; init; }
}

/// <summary>The weather, holidays or meter attributes that one upload added.</summary>
public sealed class ContextBlock : TenantOwned
{
    public required Guid VersionId { get; init; }

    public required UploadKind Kind { get; init; }

    public required byte[] Data { get; init; }
}
