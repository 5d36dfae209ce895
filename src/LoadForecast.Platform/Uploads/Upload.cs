using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Uploads;

public enum UploadKind
{
    Readings,
    Weather,
    Holidays,
    Attributes,

    /// <summary>Weather whose rows are all forecasts. Those that do not say when they were issued count from their upload.</summary>
    WeatherForecast,
}

/// <summary>A file as the user sent it. Its id is also that of its chunks, and the subject of the jobs that preview and import it.</summary>
public sealed class Upload : TenantOwned
{
    public const int LongestName = 200;

    internal static readonly StoredFormat OptionsFormat = new("set of reading options", "LFRO", 2);

    public required Guid PortfolioId { get; init; }

    public required UploadKind Kind { get; set; }

    [MaxLength(LongestName)]
    public required string FileName { get; init; }

    public required long Bytes { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>When an erasure last replaced its file by a <see cref="Erasures.RemainingContent"/>.</summary>
    public DateTime? RewrittenAt { get; set; }

    /// <summary>Its latest job. Of two requests at once to move it on, only one succeeds.</summary>
    [ConcurrencyCheck]
    public Guid JobId { get; set; }

    /// <summary>Null until the user, or a mapping that was remembered, has said how to read it.</summary>
    public byte[]? Options { get; set; }

    /// <summary>What its latest job did, or for a preview what an import would do.</summary>
    public string? Outcome { get; set; }

    public string? Warning { get; set; }

    /// <summary>Why its preview cannot be imported as it is.</summary>
    public string? Problem { get; set; }

    public DateTime? UndoneAt { get; set; }

    public ReadingOptions? ReadOptions() => Options is null ? null : OptionsFormat.ReadJson<ReadingOptions>(Options);

    public void SetOptions(ReadingOptions options) => Options = OptionsFormat.WriteJson(options);

    /// <summary>A preview is a chain of its own. A portfolio's imports form one, so that revisions apply in order.</summary>
    internal Job Start(JobKind kind, int stage, DateTime now)
    {
        var job = new Job
        {
            Kind = kind,
            SubjectId = Id,
            ChainId = kind == JobKind.Import ? PortfolioId : Id,
            Stage = stage,
            CreatedAt = now,
        };
        (JobId, Outcome, Warning, Problem, UndoneAt) = (job.Id, null, null, null, null);
        return job;
    }
}
