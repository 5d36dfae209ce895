namespace LoadForecast.Formats.Tables;

/// <summary>
/// The text of a file that a spreadsheet opened with the wrong separator. Each line then sits in one cell, or is cut at its decimal commas.
/// </summary>
internal sealed class LinesInCells(Rows rows) : TextReader
{
    private const int JudgedRows = 60;

    private ReadOnlyMemory<char> _rest;
    private int _line;

    /// <summary>The sheet with its lines cut into their true cells, or as it is if it has no such lines.</summary>
    public static Sheet Split(Sheet sheet) =>
        sheet.Format != "Parquet" && SeparatorIn(sheet) is { } separator
            ? sheet with
            {
                Format = $"{sheet.Format} with a line of text in each row",
                Separator = separator,
                Open = () => TextRows.Open(sheet.Name, new LinesInCells(sheet.Open()), separator),
            }
            : sheet;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (_rest.IsEmpty && rows.Next())
        {
            // Blank rows stay blank lines, so that messages name the right one.
            var blankLines = new string('\n', Math.Max(rows.Line - _line - 1, 0));
            _rest = $"{blankLines}{string.Join(',', rows.ToArray())}\n".AsMemory();
            _line = rows.Line;
        }

        int count = Math.Min(buffer.Length, _rest.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        rows.Dispose();
        base.Dispose(disposing);
    }

    private static char? SeparatorIn(Sheet sheet)
    {
        (string First, bool IsAlone)[] top = [.. sheet.Top.Take(JudgedRows).Select(row => (row[0], row.Cells.Length == 1))];

        // "Jan 18, 2024" and "Depot; 2024-01-18" are single cells.
        bool IsLine(string cell, bool isAlone, char separator)
        {
            if ((!isAlone && separator == ',') || !cell.Contains(separator) || StampParser.LooksLikeTime(cell))
            {
                return false;
            }

            string[] parts = [.. cell.Split(separator, 50, StringSplitOptions.TrimEntries).Select(part => part.Trim('"'))];
            return parts.Any(part => StampParser.LooksLikeTime(part) || (part.Length >= 8 && NumericStamps.TryParse(part, out _)))
                && (isAlone || parts.Length > 2 || NumberParser.LooksLikeNumber(parts[^1]));
        }

        return "\t;|,"
            .Cast<char?>()
            .FirstOrDefault(separator =>
                top.Count(row => IsLine(row.First, row.IsAlone, separator!.Value)) * 2 >= Math.Max(top.Length, 1)
            );
    }
}
