namespace LoadForecast.Core.Readings;

/// <summary>
/// Values by step, with NaN where one is missing. A series starts and ends on a value, so a cut series shows nothing of
/// what was cut away, not even that there was something.
/// </summary>
public readonly struct Series
{
    private readonly float[]? _values;
    private readonly int _offset;

    /// <summary>Wraps the array without copying it.</summary>
    public Series(int first, float[] values)
        : this(first, values, 0, values.Length) { }

    private Series(int first, float[] values, int offset, int length)
    {
        for (; length > 0 && float.IsNaN(values[offset]); length--)
        {
            offset++;
            first++;
        }

        while (length > 0 && float.IsNaN(values[offset + length - 1]))
        {
            length--;
        }

        if (length > 0)
        {
            (_values, _offset, First, Length) = (values, offset, first, length);
        }
    }

    public int First { get; }

    public int Length { get; }

    /// <summary>The step after the last value.</summary>
    public int End => First + Length;

    public bool IsEmpty => Length == 0;

    public ReadOnlySpan<float> Values => _values.AsSpan(_offset, Length);

    public float this[int step] => (uint)(step - First) < (uint)Length ? _values![_offset + step - First] : float.NaN;

    /// <summary>An array of missing values, to be filled and wrapped.</summary>
    public static float[] Missing(int length)
    {
        var values = new float[length];
        Array.Fill(values, float.NaN);
        return values;
    }

    /// <summary>Joins series. Where they overlap, a later one's value replaces an earlier one's.</summary>
    public static Series Overlay(IEnumerable<Series> layers)
    {
        Series[] filled = [.. layers.Where(layer => !layer.IsEmpty)];
        if (filled.Length == 0)
        {
            return default;
        }

        int first = filled.Min(layer => layer.First);
        float[] values = Missing(filled.Max(layer => layer.End) - first);
        foreach (Series layer in filled)
        {
            ReadOnlySpan<float> source = layer.Values;
            Span<float> target = values.AsSpan(layer.First - first);
            for (int i = 0; i < source.Length; i++)
            {
                target[i] = float.IsNaN(source[i]) ? target[i] : source[i];
            }
        }

        return new Series(first, values);
    }

    /// <summary>The sum of the values that are there. A step has none only if no series has one.</summary>
    public static Series Sum(IEnumerable<Series> parts)
    {
        Series[] filled = [.. parts.Where(part => !part.IsEmpty)];
        if (filled.Length == 0)
        {
            return default;
        }

        int first = filled.Min(part => part.First);
        var sums = new double[filled.Max(part => part.End) - first];
        Array.Fill(sums, double.NaN);
        foreach (Series part in filled)
        {
            foreach ((int step, float value) in part.Measured())
            {
                sums[step - first] = value + (double.IsNaN(sums[step - first]) ? 0 : sums[step - first]);
            }
        }

        return new Series(first, [.. sums.Select(sum => (float)sum)]);
    }

    public Series Before(int end) => Between(First, end);

    public Series From(int first) => Between(first, End);

    public Series Between(int first, int end)
    {
        (first, end) = (Math.Max(first, First), Math.Min(end, End));
        return end > first ? new Series(first, _values!, _offset + first - First, end - first) : default;
    }

    /// <summary>Its values at the steps where another series has one.</summary>
    public Series Where(Series other) =>
        other.Values.Contains(float.NaN)
            ? Map((step, value) => float.IsNaN(other[step]) ? float.NaN : value)
            : Between(other.First, other.End);

    /// <summary>A value for every step of a span, with NaN where there is none.</summary>
    public float[] ValuesBetween(int first, int end)
    {
        var values = new float[end - first];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[first + i];
        }

        return values;
    }

    public IEnumerable<(int Step, float Value)> Measured()
    {
        for (int step = First; step < End; step++)
        {
            if (!float.IsNaN(this[step]))
            {
                yield return (step, this[step]);
            }
        }
    }

    public int CountMeasured() => Length - Values.Count(float.NaN);

    /// <summary>The lowest and the highest value, or NaN if there are none. TensorPrimitives' MinNumber and MaxNumber can give NaN for a gap.</summary>
    public (float Lowest, float Highest) Range()
    {
        (float lowest, float highest) = (float.PositiveInfinity, float.NegativeInfinity);
        foreach (float value in Values)
        {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }

        return lowest <= highest ? (lowest, highest) : (float.NaN, float.NaN);
    }

    /// <summary>The largest of the values without their signs, or NaN if there are none.</summary>
    public float LargestSize()
    {
        (float lowest, float highest) = Range();
        return Math.Max(-lowest, highest);
    }

    /// <summary>The mean of the values without their signs, or NaN if there are none.</summary>
    public float MeanSize()
    {
        var mean = default(RunningMean);
        foreach (float value in Values)
        {
            mean.Add(Math.Abs(value));
        }

        return (float)mean.Value;
    }

    /// <summary>A function of each step's value, over the same steps.</summary>
    public Series Map(Func<int, float, float> map)
    {
        float[] values = [.. Values];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = map(First + i, values[i]);
        }

        return new Series(First, values);
    }

    /// <summary>The mean of the values that are there, or NaN if there are none.</summary>
    public float Mean()
    {
        var mean = default(RunningMean);
        foreach (float value in Values)
        {
            mean.Add(value);
        }

        return (float)mean.Value;
    }
}
