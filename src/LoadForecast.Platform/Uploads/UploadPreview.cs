using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Uploads;

/// <summary>How an upload was understood when it was last read. It is a row of its own so that lists of uploads stay light.</summary>
public sealed class UploadPreview : TenantOwned
{
    public required Guid UploadId { get; init; }

    public required byte[] Data { get; init; }
}

/// <param name="Layout">See <see cref="Recognition.Layout"/>.</param>
/// <param name="Streams">The first of the file's registers.</param>
public sealed record PreviewReport(
    string? Format,
    string? Layout,
    IReadOnlyList<ColumnReport> Columns,
    IReadOnlyDictionary<string, ColumnRole> Registers,
    IReadOnlyList<Note> Notes,
    IReadOnlyList<StreamReport> Streams,
    int StreamCount,
    Sample? Sample
)
{
    private static readonly StoredFormat Stored = new("preview of an upload", "LFUP", 3);

    /// <summary>Empty for a standard's file, and once the file has been imported.</summary>
    public TableTop Top { get; init; } = TableTop.None;

    /// <summary>Whether it was read with the answers that were given for an earlier file.</summary>
    public bool IsRemembered { get; init; }

    /// <summary>Null unless it is a file of readings that could be read.</summary>
    public ReadingsEffect? Effect { get; init; }

    public static PreviewReport Load(byte[] bytes) => Stored.ReadJson<PreviewReport>(bytes);

    public byte[] Save() => Stored.WriteJson(this);
}

/// <summary>What a file of readings holds, and what it does to its portfolio.</summary>
/// <param name="Minutes">The interval that its own readings add up to.</param>
/// <param name="Revised">How many stored readings it replaces.</param>
/// <param name="IsUnnamed">Whether it names no meter, and nobody has named one for it.</param>
public sealed record ReadingsEffect(
    int Minutes,
    Energy InFile,
    Energy Change,
    long Revised,
    bool IsUnnamed,
    bool HasRegisterReads
);

/// <summary>The start of a file's content, as it would be stored.</summary>
/// <param name="Facts">Such as its meters and its period.</param>
/// <param name="Rows">The first rows, under <paramref name="Headings"/>.</param>
public sealed record Sample(IReadOnlyList<Fact> Facts, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    public SampleDay? Day { get; init; }

    /// <summary>How many meters have each kind of finding.</summary>
    public IReadOnlyDictionary<FindingKind, int> Findings { get; init; } = new Dictionary<FindingKind, int>();
}

public sealed record Fact(string Name, string Value);

/// <param name="Times">On the portfolio's clock.</param>
public sealed record SampleDay(
    string Title,
    string Unit,
    IReadOnlyList<DateTime> Times,
    IReadOnlyDictionary<string, float[]> Lines
);
