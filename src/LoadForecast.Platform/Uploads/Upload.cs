using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Uploads;

public enum UploadKind
{
    Readings,
    Weather,
    Holidays,
    Attributes,

    /// <summary>Weather whose rows are all forecasts. Those that do not say when they were issued count from their upload.</summary>
    WeatherForecast,
    Prices,

    /// <summary>Somebody else's forecast of the load.</summary>
    ExternalForecast,
}

/// <summary>A file as the user sent it. Its id is also that of its chunks, and the subject of the jobs that preview and import it.</summary>
public sealed class Upload : TenantOwned
{
    public const int LongestName = 200;

    internal static readonly StoredFormat OptionsFormat = new("set of reading options", "LFRO", 3);

    public required Guid PortfolioId { get; init; }

    public required UploadKind Kind { get; set; }

    /// <summary>Whether nobody has said what it holds, so that its content decides.</summary>
    public bool IsKindOpen { get; set; }

    /// <summary>The feed that collected it, if one did. That may have been deleted since.</summary>
    public Guid? ConnectionId { get; init; }

    /// <summary>The SHA-256 of a collected file, by which a copy is known.</summary>
    [MaxLength(Secret.HashLength)]
    public string? Hash { get; set; }

    [MaxLength(LongestName)]
    public required string FileName { get; init; }

    /// <summary>Whose external forecast it is. Null for the rival of the portfolio's last such file.</summary>
    [MaxLength(Core.Market.ExternalForecast.LongestName)]
    public string? Rival { get; set; }

    public required long Bytes { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>When an erasure last replaced its file by a <see cref="Erasures.RemainingContent"/>.</summary>
    public DateTime? RewrittenAt { get; set; }

    /// <summary>Its latest job. Of two requests at once to move it on, only one succeeds.</summary>
    [ConcurrencyCheck]
    public Guid JobId { get; set; }

    /// <summary>Each reading of the file has a job of its own.</summary>
    public Stamp Stamp => Stamp.Of(new { JobId });

    /// <summary>Null until the user, or a mapping that was remembered, has said how to read it.</summary>
    public byte[]? Options { get; set; }

    /// <summary>What its latest job did, or for a preview what an import would do.</summary>
    public string? Outcome { get; set; }

    public string? Warning { get; set; }

    /// <summary>Why its preview cannot be imported as it is.</summary>
    public string? Problem { get; set; }

    public DateTime? UndoneAt { get; set; }

    /// <summary>Whether its latest job only puts it back after another file was undone, and so must ask nothing.</summary>
    public bool IsReplayed { get; set; }

    /// <summary>The interval that its own readings add up to. Null until it has been read, and for uploads of 0.1.0.</summary>
    public int? IntervalMinutes { get; set; }

    /// <summary>The same for files with the same header. Null for a standard's file, and until it has been read.</summary>
    [MaxLength(64)]
    public string? Layout { get; set; }

    /// <summary>A file with one read for each meter cannot show that they are register reads, so the last of its layout tells.</summary>
    public bool HasRegisterReads { get; set; }

    /// <summary>The energy in a file of readings. Like the changes, it is null until its latest job has read it.</summary>
    public double? ImportKwh { get; private set; }

    public double? ExportKwh { get; private set; }

    /// <summary>By how much its latest job raised the portfolio's energy, or for a preview by how much an import would.</summary>
    public double? ImportChangeKwh { get; private set; }

    public double? ExportChangeKwh { get; private set; }

    public static string? RivalNamed(string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : Typed.Name(name, "the forecast", Core.Market.ExternalForecast.LongestName);

    public void SetEnergy(Energy? inFile, Energy? change) =>
        (ImportKwh, ExportKwh, ImportChangeKwh, ExportChangeKwh) = (
            inFile?.ImportKwh,
            inFile?.ExportKwh,
            change?.ImportKwh,
            change?.ExportKwh
        );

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
        JobId = job.Id;
        Outcome = null;
        Warning = null;
        Problem = null;
        UndoneAt = null;
        IsReplayed = false;
        SetEnergy(null, null);
        return job;
    }
}
