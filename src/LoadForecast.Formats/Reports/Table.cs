namespace LoadForecast.Formats.Reports;

/// <summary>Rows to write as CSV or as a sheet. They are produced as they are written, so a table may be larger than memory.</summary>
/// <param name="Rows">A cell is null, text, a number, a <see cref="DateOnly"/>, a local <see cref="DateTime"/> or an instant.</param>
public sealed record Table(string Name, IReadOnlyList<string> Columns, IAsyncEnumerable<object?[]> Rows)
{
    public Table(string name, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
        : this(name, columns, rows.ToAsyncEnumerable()) { }
}
