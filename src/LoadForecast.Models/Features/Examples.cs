namespace LoadForecast.Models.Features;

/// <summary>Rows of numbers, one for each example.</summary>
internal sealed record Examples(float[] Values, int Columns, int Count) : IExamples
{
    /// <summary>So many stay in the cache.</summary>
    public const int RowsInPart = 128;

    public Examples(int columns, int count)
        : this(new float[checked(columns * count)], columns, count) { }

    public Span<float> this[int example] => Values.AsSpan(example * Columns, Columns);

    public static Examples Of(float[][] rows) => new([.. rows.SelectMany(row => row)], rows[0].Length, rows.Length);

    /// <summary>Any examples in order, a few at a time. Each part lasts until the next.</summary>
    public static IEnumerable<(int First, Examples Some)> InParts(IExamples examples)
    {
        var some = new Examples(examples.Columns, Math.Min(RowsInPart, examples.Count));
        for (int first = 0; first < examples.Count; first += RowsInPart)
        {
            some = some with { Count = Math.Min(RowsInPart, examples.Count - first) };
            examples.Read([.. Enumerable.Range(first, some.Count)], some.Values);
            yield return (first, some);
        }
    }

    public void Read(ReadOnlySpan<int> chosen, Span<float> rows)
    {
        for (int i = 0; i < chosen.Length; i++)
        {
            this[chosen[i]].CopyTo(rows[(i * Columns)..]);
        }
    }
}
