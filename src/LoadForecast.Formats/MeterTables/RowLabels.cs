using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>A row's cells in the columns of registers and units, and the block that it is in.</summary>
internal sealed partial class RowLabels((Column Column, string Text)[] cells, int block, Preset? preset)
{
    private readonly string[] _registers =
    [
        .. cells.Where(cell => cell is { Column.Role: ColumnRole.Register, Text: not "" }).Select(cell => cell.Text),
    ];

    /// <summary>What they say together.</summary>
    public Label Said { get; } = new(string.Join(" , ", cells.Select(cell => Decode(cell.Text, preset))));

    /// <summary>What the user would call the rows like it. Null if they have no register label and are in the first block.</summary>
    public string? Name =>
        _registers.Length > 0 ? string.Join(' ', _registers)
        : block > 1 ? $"block {block}"
        : null;

    public string? Unit => cells.FirstOrDefault(cell => cell is { Column.Role: ColumnRole.Unit, Text: not "" }).Text;

    /// <summary>Register 1 and register 2 add up. Channel 1 and channel 2 may be anything.</summary>
    public bool HasRegisterNumber =>
        cells.Any(cell => cell.Column.Label.Has(Terms.Register) && cell.Text != "" && cell.Text.All(char.IsAsciiDigit));

    /// <summary>The words that a code in a cell stands for: the preset's, or those of the NEM's suffixes.</summary>
    public static string Decode(string cell, Preset? preset) =>
        preset?.Codes.GetValueOrDefault(cell)
        ?? (NemSuffix().IsMatch(cell) ? cell[0] : default) switch
        {
            'E' => "import register",
            'B' => "export register",
            'Q' or 'K' => "reactive",
            _ => cell,
        };

    /// <summary>What the user has said of one of its labels, or of all of them together.</summary>
    public ColumnRole? MappedIn(ReadingOptions options) =>
        options
            .Registers.Where(pair => _registers.Append(Name ?? "block 1").Contains(pair.Key, StringComparer.OrdinalIgnoreCase))
            .Select(pair => (ColumnRole?)pair.Value)
            .LastOrDefault();

    [GeneratedRegex("^[EBQK][1-9]$")]
    private static partial Regex NemSuffix();
}
