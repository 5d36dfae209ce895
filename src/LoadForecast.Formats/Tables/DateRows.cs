namespace LoadForecast.Formats.Tables;

/// <summary>Rows that have only a time of day, under a row that has only their date. They come as if each had both.</summary>
internal sealed class DateRows : Rows
{
    private const int ColumnsSearched = 3;

    private readonly Rows _rows;
    private readonly int _column;
    private readonly bool _closesDays;
    private string? _date;
    private string? _stamp;

    private DateRows(Rows rows, int column, bool closesDays)
    {
        _rows = rows;
        _column = column;
        _closesDays = closesDays;
    }

    /// <summary>Null unless the sheet's first rows are of this kind.</summary>
    public static Sheet? Of(Sheet sheet, string[][] top)
    {
        int heading = Array.FindLastIndex(top[..^1], row =>
            row.Length <= ColumnsSearched && row.Count(cell => cell != "") == 1 && IsDate(row[^1])
        );
        int column = heading < 0 ? -1 : Array.FindIndex(top[heading + 1], cell => Clock(cell) is not null);
        if (column < 0 || top[heading + 1].Any(cell => StampParser.Sniff(cell)?.Day is not null))
        {
            return null;
        }

        // 00:00 is the end of the day where it stands next to the day's last time.
        int?[] clocks =
        [
            .. top.Select(row => row.ElementAtOrDefault(column) is { } cell && !cell.Contains('-') ? Clock(cell) : null),
        ];
        bool closesDays = clocks.Zip(clocks.Skip(1)).Any(pair => pair is (0, >= 23 * 3600) or (>= 23 * 3600, 0));
        return sheet with { Open = () => new DateRows(sheet.Open(), column, closesDays) };
    }

    public override void Dispose() => _rows.Dispose();

    protected override bool Advance()
    {
        while (_rows.Next())
        {
            int last = _rows.Filled - 1;
            if (last < ColumnsSearched && Enumerable.Range(0, last).All(column => _rows[column].IsEmpty) && IsDate(_rows[last]))
            {
                _date = _rows[last].ToString().Replace("T00:00:00", "");
                continue;
            }

            Line = _rows.Line;
            Count = _rows.Count;
            _stamp =
                _date is null || Clock(_rows[_column]) is not { } second
                    ? null
                    : $"{_date} {(second == 0 && _closesDays ? "24:00" : _rows[_column])}";
            return true;
        }

        return false;
    }

    protected override ReadOnlySpan<char> Cell(int column) => column == _column && _stamp is not null ? _stamp : _rows[column];

    // A spreadsheet gives a date its midnight.
    private static bool IsDate(ReadOnlySpan<char> cell) =>
        StampParser.Sniff(cell) is { Day: not null } stamp && (stamp.Second is null || cell.EndsWith("T00:00:00"));

    private static int? Clock(ReadOnlySpan<char> cell) => StampParser.Sniff(cell) is { Day: null } stamp ? stamp.Second : null;
}
