using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>Rows whose date or meter is written only where it changes, as merged cells and pivot tables leave it.</summary>
internal sealed class FilledDown : Rows
{
    private const int ColumnsSearched = 3;

    private readonly Rows _rows;
    private readonly Dictionary<int, string> _above;

    public FilledDown(Rows rows, int[] columns)
    {
        _rows = rows;
        _above = columns.ToDictionary(column => column, _ => "");
        Line = rows.Line;
    }

    /// <summary>The columns of dates, meters, locations or issues that have a first cell and are mostly blank below it.</summary>
    public static int[] Find(string[] names, string[][] sample) =>
        [
            .. Enumerable
                .Range(0, sample.Length > 2 ? Math.Min(sample[0].Length - 1, ColumnsSearched) : 0)
                .Where(column =>
                    sample[0][column] != ""
                    && sample.Count(row => column < row.Length && row[column] == "") * 3 >= sample.Length * 2
                    && (
                        StampParser.Sniff(sample[0][column]) is { Day: not null, Second: null or 0 }
                        || NamesAGroup(new Label(names.ElementAtOrDefault(column) ?? ""))
                    )
                ),
        ];

    public static void Fill(string[][] sample, int[] columns)
    {
        foreach (int column in columns)
        {
            string above = "";
            foreach (string[] row in sample.Where(row => column < row.Length))
            {
                above = row[column] = row[column] == "" ? above : row[column];
            }
        }
    }

    public override void Dispose() => _rows.Dispose();

    protected override bool Advance()
    {
        if (!_rows.Next())
        {
            return false;
        }

        Line = _rows.Line;
        Count = _rows.Count;
        foreach (int column in _above.Keys.Where(column => !_rows[column].IsEmpty).ToArray())
        {
            _above[column] = _rows[column].ToString();
        }

        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column) =>
        _above.TryGetValue(column, out string? above) ? above : _rows[column];

    private static bool NamesAGroup(Label heading) =>
        heading.IsOnly(Terms.AnyMeter)
        || heading.Words.Intersect(Vocabulary.WeatherHeadings(ColumnRole.Issued)).Any()
        || (heading.Words is [var word] && Vocabulary.WeatherHeadings(ColumnRole.Location).Contains(word));
}
