using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>The numbers in a table's sampled rows of one meter and register, as evidence of what its columns are. NaN is no number.</summary>
internal sealed class SampledNumbers
{
    private readonly int[] _rows;
    private readonly NumberParser _parser;
    private readonly Dictionary<Column, double[]> _known = [];

    public SampledNumbers(Table table, Column[] columns, ReadingOptions options)
    {
        Column[] keys = [.. table.Columns.Where(column => column.Role is ColumnRole.Meter or ColumnRole.Register)];
        // A total or a note has no time.
        Column[] times = [.. table.Columns.Where(column => column.Role is >= ColumnRole.Time and <= ColumnRole.Minute)];
        int[] timed =
        [
            .. Enumerable.Range(0, table.Sample.Length).Where(row => times.All(time => time.Cells[row].Any(char.IsAsciiDigit))),
        ];
        _rows = [.. timed.Where(row => keys.All(key => key.Cells[row] == key.Cells[timed[0]]))];

        // What is open about the decimal mark is asked when the columns are read.
        _parser = new NumberParser(
            columns.Take(MeterTableReader.ColumnsSampled).SelectMany(column => column.Values),
            table.Sheet.Separator,
            new FileReport("", options)
        );
    }

    public IReadOnlyList<int> Rows => _rows;

    public double[] this[Column column] =>
        _known.TryGetValue(column, out double[]? numbers)
            ? numbers
            : _known[column] = [
                .. _rows.Select(row => _parser.TryParse(column.Cells[row], out double value) ? value : double.NaN),
            ];

    public bool Varies(Column column) => this[column].Where(double.IsFinite).Distinct().Skip(1).Any();
}
