namespace LoadForecast.Formats.Tables;

/// <summary>The rows above a table's header.</summary>
internal static class Titles
{
    public const int CellsRead = 30;

    /// <summary>A name has its value after a colon, below it if the rows are a small table of their own, or else beside it.</summary>
    public static IEnumerable<(string Name, string Value)> Pairs(IReadOnlyList<string[]> titles) =>
        titles.SelectMany(
            (row, line) =>
                row.Take(CellsRead)
                    .Select(
                        (cell, at) =>
                            cell.Split(':', 2) is [var name, var value] && value.Trim() != "" ? (name, value.Trim())
                            : row.Length > 2 && !row.Any(other => other.Any(char.IsAsciiDigit))
                                ? (cell, titles.ElementAtOrDefault(line + 1)?.ElementAtOrDefault(at) ?? "")
                            : (cell, row.ElementAtOrDefault(at + 1) ?? "")
                    )
        );
}
