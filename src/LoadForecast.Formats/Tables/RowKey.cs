namespace LoadForecast.Formats.Tables;

/// <summary>A row's cells in some columns as one text, by which rows that are alike in them can be known.</summary>
internal sealed class RowKey(IEnumerable<Column> columns)
{
    private readonly int[] _columns = [.. columns.Select(column => column.Index)];
    private char[] _joined = [];

    /// <summary>Valid until the next row.</summary>
    public ReadOnlySpan<char> Of(Rows row) => _columns is [var only] ? row[only] : Joined(row);

    private ReadOnlySpan<char> Joined(Rows row)
    {
        int length = 0;
        foreach (int column in _columns)
        {
            ReadOnlySpan<char> cell = row[column];
            if (length + cell.Length >= _joined.Length)
            {
                Array.Resize(ref _joined, 2 * (length + cell.Length + 1));
            }

            cell.CopyTo(_joined.AsSpan(length));
            length += cell.Length;
            _joined[length++] = '\n';
        }

        return _joined.AsSpan(0, length);
    }
}
