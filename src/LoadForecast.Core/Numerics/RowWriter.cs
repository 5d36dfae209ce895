namespace LoadForecast.Core.Numerics;

/// <summary>Fills a row of inputs from left to right.</summary>
public ref struct RowWriter(Span<float> row)
{
    private readonly Span<float> _row = row;

    public int Count { get; private set; }

    public readonly float[] ToArray() => [.. _row[..Count]];

    public void Add(float value) => _row[Count++] = value;

    /// <summary>The next columns, for the caller to fill.</summary>
    public Span<float> Take(int columns) => _row.Slice((Count += columns) - columns, columns);

    public void Add(params scoped ReadOnlySpan<float> values)
    {
        values.CopyTo(_row[Count..]);
        Count += values.Length;
    }

    public void Add(params scoped ReadOnlySpan<bool> flags)
    {
        foreach (bool flag in flags)
        {
            Add(flag ? 1 : 0);
        }
    }

    /// <summary>Each value less the centre and times the factor, or zero for one that is missing.</summary>
    public void AddScaled(float centre, float factor, params scoped ReadOnlySpan<float> values)
    {
        foreach (float value in values)
        {
            Add(float.IsNaN(value) ? 0 : factor * (value - centre));
        }
    }

    public void AddOneHot(int category, int categories, float size = 1)
    {
        for (int i = 0; i < categories; i++)
        {
            Add(i == category ? size : 0);
        }
    }

    /// <summary>The sine and cosine of a share of a full turn.</summary>
    public void AddWave(float turns)
    {
        (float sine, float cosine) = MathF.SinCos(MathF.Tau * turns);
        Add(sine, cosine);
    }
}
