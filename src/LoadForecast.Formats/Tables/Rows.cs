namespace LoadForecast.Formats.Tables;

/// <summary>A cursor over the rows of text, a worksheet or a Parquet file. Every cell is trimmed text, valid until the next row.</summary>
internal abstract class Rows : IDisposable
{
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Empty beyond the row's ends.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? Cell(column) : [];

    /// <summary>How many cells there are up to the last that is not blank.</summary>
    public int Filled
    {
        get
        {
            int filled = Count;
            while (filled > 0 && Cell(filled - 1).IsEmpty)
            {
                filled--;
            }

            return filled;
        }
    }

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        while (Advance())
        {
            if (!this[0].IsEmpty || Filled > 0)
            {
                return true;
            }
        }

        return false;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Filled).Select(column => this[column].ToString())];

    public abstract void Dispose();

    protected abstract bool Advance();

    protected abstract ReadOnlySpan<char> Cell(int column);
}
