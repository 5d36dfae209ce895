namespace LoadForecast.Models.Features;

/// <summary>Rows of numbers, one for each example.</summary>
internal sealed record Examples(float[] Values, int Columns, int Count)
{
    public Examples(int columns, int count)
        : this(new float[checked(columns * count)], columns, count) { }

    public Span<float> this[int example] => Values.AsSpan(example * Columns, Columns);

    public static Examples Of(float[][] rows) => new([.. rows.SelectMany(row => row)], rows[0].Length, rows.Length);
}
