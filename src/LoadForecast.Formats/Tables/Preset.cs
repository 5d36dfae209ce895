using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>What is special to one utility's or standard's table, from <c>presets.json</c>. The general reader does the rest.</summary>
internal sealed record Preset
{
    private const int MatchedCells = 130;
    private const int MatchedCharacters = 5000;

    private static readonly Preset[] All = Vocabulary.Embedded<Preset[]>("presets.json");

    public required string Name { get; init; }

    /// <summary>A pattern for the header, or for the first row where there is none: its cells in lower case, joined by commas.</summary>
    public required string Match { get; init; }

    /// <summary>Why such a file is of no use.</summary>
    public string? Refusal { get; init; }

    /// <summary>Names for the columns of a table without a header.</summary>
    public string[]? Header { get; init; }

    /// <summary>The first cell of the rows that hold readings, where the first row is of another kind.</summary>
    public string? RowType { get; init; }

    /// <summary>The column of the first row, from 1, that says how many rows follow.</summary>
    public int? RowCountIn { get; init; }

    /// <summary>Roles by column name or number.</summary>
    public Dictionary<string, ColumnRole> Columns { get; init; } = [];

    /// <summary>Units by column name, as a row below the header would give them.</summary>
    public Dictionary<string, string> Units { get; init; } = [];

    /// <summary>By column name, which of a cell's comma-separated fields is the value, from 0. Its quality code follows it.</summary>
    public Dictionary<string, int> Fields { get; init; } = [];

    /// <summary>Words of the vocabulary for the codes in its cells.</summary>
    public Dictionary<string, string> Codes { get; init; } = [];

    /// <summary>Day 1, where a number such as 29701 is a day and a slot.</summary>
    public DateOnly? FirstDay { get; init; }

    /// <summary>The zone that its standard lays down.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Whether its clock keeps standard time all year.</summary>
    public bool StandardTime { get; init; }

    /// <summary>Whether temperatures without decimals mean Fahrenheit and miles an hour.</summary>
    public bool WholeDegreesAreFahrenheit { get; init; }

    /// <summary>See <see cref="DataStreams.StreamSet.RepeatsAddUp"/>.</summary>
    public bool RepeatsAddUp { get; init; }

    public StampSide? Stamps { get; init; }

    public DateOrder? DateOrder { get; init; }

    public ValueKind? Values { get; init; }

    public int? Interval { get; init; }

    private Regex Pattern => field ??= new Regex(Match);

    public static Preset? For(string[] cells, bool isHeader)
    {
        string row = Vocabulary.Fold(string.Join(',', cells.Take(MatchedCells)));
        return Array.Find(All, preset =>
            (preset.Header is null && preset.Refusal is null) == isHeader
            && preset.Pattern.IsMatch(row.AsSpan(0, Math.Min(row.Length, MatchedCharacters)))
        );
    }
}
