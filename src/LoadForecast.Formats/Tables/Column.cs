using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>A column's heading and first cells, and the role that it is given.</summary>
internal sealed class Column(int index, string name, string unit, string[] cells)
{
    private const int JudgedCells = 200;

    private bool? _isNumeric;

    public int Index => index;

    public string Name => name;

    /// <summary>Its name for messages, or its number if it has none.</summary>
    public string Shown => name == "" ? $"{index + 1}" : InputException.Quote(name)[1..^1];

    public Label Label => field ??= new Label(Heading.WithoutTotal(unit.Trim() == "" ? name : $"{name} ({unit.Trim()})"));

    /// <summary>A cell for each sampled row.</summary>
    public string[] Cells => cells;

    /// <summary>The first distinct cells that have a value.</summary>
    public string[] Values => field ??= [.. cells.Where(cell => !NumberParser.IsMissing(cell)).Distinct().Take(JudgedCells)];

    /// <summary>Null until it is known.</summary>
    public ColumnRole? Role { get; set; }

    /// <summary>Whether the user or a preset gave the role.</summary>
    public bool IsMapped { get; set; }

    public bool IsNumeric => _isNumeric ??= Mostly(cell => NumberParser.LooksLikeNumber(cell));

    public bool IsWhole => Mostly(cell => !cell.AsSpan().ContainsAnyExceptInRange('0', '9'));

    /// <summary>Half is enough, so that a faulty cell gets its own message instead of hiding its column.</summary>
    public bool Mostly(Func<string, bool> test) =>
        Values.Length > 0
        && (
            Values.Count(test) * 2 > Values.Length
            || cells.Take(JudgedCells).Where(cell => !NumberParser.IsMissing(cell)).ToArray() is [_, ..] first
                && first.Count(test) * 2 >= first.Length
        );

    public ColumnReport Report() =>
        new(name == "" ? $"#{index + 1}" : name, Role ?? ColumnRole.Ignore, Values.FirstOrDefault() ?? "");
}
