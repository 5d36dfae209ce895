using LoadForecast.Core.Quality;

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
            _values = values;
            _offset = offset;
            First = first;
            Length = length;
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
            int gap = source.IndexOfMissing() is >= 0 and var found ? found : source.Length;
            source[..gap].CopyTo(target);
            for (int i = gap; i < source.Length; i++)
            {
                target[i] = float.IsNaN(source[i]) ? target[i] : source[i];
            }
        }

        return new Series(first, values);
    }

    /// <summary>The sum of the values that are there. A step has none only if no series has one.</summary>
    public static Series Sum(IEnumerable<Series> parts)
    {
        var sum = new SeriesSum();
        foreach (Series part in parts)
        {
            sum.Add(part);
        }

        return sum.Total();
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
        other.Values.IndexOfMissing() >= 0
            ? Map((step, value) => float.IsNaN(other[step]) ? float.NaN : value)
            : Between(other.First, other.End);

    /// <summary>A value for every step of a span, with NaN where there is none.</summary>
    public float[] ValuesBetween(int first, int end)
    {
        float[] values = Missing(end - first);
        Series part = Between(first, end);
        part.Values.CopyTo(values.AsSpan(part.IsEmpty ? 0 : part.First - first));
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

    /// <summary>The unbroken runs of steps that have a value.</summary>
    public IEnumerable<StepRange> Runs()
    {
        for (Series rest = this; !rest.IsEmpty; )
        {
            int end = rest.Values.IndexOfMissing() is >= 0 and var gap ? rest.First + gap : rest.End;
            yield return new StepRange(rest.First, end);
            rest = rest.From(end);
        }
    }

    /// <summary>The unbroken runs of steps without a value, from its first value up to a step.</summary>
    public IEnumerable<StepRange> Gaps(int end)
    {
        int? from = null;
        foreach (StepRange run in Before(end).Runs())
        {
            if (from is { } first)
            {
                yield return new StepRange(first, run.First);
            }

            from = run.End;
        }

        if (from < end)
        {
            yield return new StepRange(from.Value, end);
        }
    }

    public int CountMeasured() => Length - Values.CountMissing();

    /// <summary>The same values in an array of their own, so that a part does not keep the whole in memory.</summary>
    public Series Copy() => _values?.Length > Length ? new Series(First, [.. Values]) : this;

    /// <summary>The lowest and the highest value, or NaN if there are none. TensorPrimitives' MinNumber and MaxNumber can give NaN for a gap.</summary>
    public (float Lowest, float Highest) Range()
    {
        (float lowest, float highest) = Values.Extremes();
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
