using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Erasures;

/// <summary>That a meter was erased. It keeps the files of before from bringing the meter back, should they be imported again.</summary>
public sealed class Erasure : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    public required DateTime At { get; init; }

    [MaxLength(256)]
    public required string By { get; init; }

    /// <summary>The first data version that had the meter.</summary>
    public required int FromVersion { get; init; }

    /// <summary>The uploads that brought its readings or attributes.</summary>
    public required List<Guid> UploadIds { get; init; }

    /// <summary>When its job had taken it out of all earlier uploads. Until then nobody can download them.</summary>
    public DateTime? FilesClearedAt { get; set; }
}

/// <summary>An erasure, with where its meter was, and the models that still hold traces of it.</summary>
/// <param name="Uploads">Those that brought it.</param>
/// <param name="OtherUploads">How many more files from before it added nothing of the meter. They are searched for it too.</param>
/// <param name="Models">Those that may have learnt from it, and still have their artifact.</param>
public sealed record ErasureView(
    Erasure Erasure,
    string Portfolio,
    IReadOnlyList<Upload> Uploads,
    int OtherUploads,
    IReadOnlyList<ModelVersion> Models
);
