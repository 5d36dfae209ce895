using System.Numerics;
using LoadForecast.Core.Quality;

namespace LoadForecast.Core.Readings;

/// <summary>Adds series up one at a time, and counts the values at each step. It grows to hold whatever it is given.</summary>
public sealed class SeriesSum
{
    private int _first;
    private double[] _sums = [];
    private int[] _counts = [];

    public void Add(Series part, float factor = 1) => Add(part, factor, count: 1);

    /// <summary>Adds one value at each of some steps.</summary>
    public void Add(StepRange steps, float value)
    {
        for (int at = Reserve(steps.First, steps.End), end = at + steps.End - steps.First; at < end; at++)
        {
            _sums[at] += value;
            _counts[at]++;
        }
    }

    public void Remove(Series part) => Add(part, factor: -1, count: -1);

    /// <summary>It has a value wherever one was added.</summary>
    public Series Total() => Of(at => (float)_sums[at]);

    /// <summary>How many values each step has.</summary>
    public Series Counts() => Of(at => _counts[at]);

    private Series Of(Func<int, float> valueAt)
    {
        var values = new float[_sums.Length];
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = _counts[at] > 0 ? valueAt(at) : float.NaN;
        }

        return new Series(_first, values);
    }

    private void Add(Series part, double factor, int count)
    {
        int start = Reserve(part.First, part.End);
        int i = 0;
        ReadOnlySpan<float> values = part.Values;
        Span<double> sums = _sums.AsSpan(start);
        Span<int> counts = _counts.AsSpan(start);
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var some = new Vector<float>(values[i..]);
            Vector<int> isThere = Vector.Equals(some, some);
            Vector.Widen(
                Vector.ConditionalSelect(isThere, some, Vector<float>.Zero),
                out Vector<double> low,
                out Vector<double> high
            );
            Span<double> upper = sums[(i + Vector<double>.Count)..];
            (new Vector<double>(sums[i..]) + (low * factor)).CopyTo(sums[i..]);
            (new Vector<double>(upper) + (high * factor)).CopyTo(upper);
            (new Vector<int>(counts[i..]) + (isThere & new Vector<int>(count))).CopyTo(counts[i..]);
        }

        for (; i < values.Length; i++)
        {
            if (!float.IsNaN(values[i]))
            {
                sums[i] += values[i] * factor;
                counts[i] += count;
            }
        }
    }

    // Returns the place of the first step.
    private int Reserve(int first, int end)
    {
        if (end <= first)
        {
            return 0;
        }

        _first = _sums.Length == 0 ? first : _first;
        if (first < _first || end > _first + _sums.Length)
        {
            int earliest = Math.Min(first, _first);
            int length = Math.Max(end, _first + _sums.Length) - earliest;
            var sums = new double[length];
            var counts = new int[length];
            _sums.CopyTo(sums, _first - earliest);
            _counts.CopyTo(counts, _first - earliest);
            _first = earliest;
            _sums = sums;
            _counts = counts;
        }

        return first - _first;
    }
}
