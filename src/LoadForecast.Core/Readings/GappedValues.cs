using System.Numerics;
using System.Runtime.InteropServices;

namespace LoadForecast.Core.Readings;

/// <summary>Vectorised searches through values of which some are NaN. Every reading of a portfolio passes through these.</summary>
internal static class GappedValues
{
    public static int IndexOfMissing(this ReadOnlySpan<float> values) =>
        IndexOf(values, Skipped(values, new Missing()), float.IsNaN);

    public static int IndexOfNegative(this ReadOnlySpan<float> values) =>
        IndexOf(values, Skipped(values, new Negative()), value => value < 0);

    public static int CountMissing(this ReadOnlySpan<float> values)
    {
        int count = 0;
        foreach (float value in values[Skipped(values, new Missing())..])
        {
            count += float.IsNaN(value) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Infinities the wrong way round if there are no values.</summary>
    public static (float Lowest, float Highest) Extremes(this ReadOnlySpan<float> values)
    {
        float lowest = float.PositiveInfinity;
        float highest = float.NegativeInfinity;
        Vector<float> lows = new(lowest);
        Vector<float> highs = new(highest);
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (Vector<float> some in vectors)
        {
            lows = Vector.ConditionalSelect(Vector.LessThan(some, lows), some, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(some, highs), some, highs);
        }

        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            (lowest, highest) = (Math.Min(lowest, lows[lane]), Math.Max(highest, highs[lane]));
        }

        foreach (float value in values[(vectors.Length * Vector<float>.Count)..])
        {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }

        return (lowest, highest);
    }

    // How many values lie in whole vectors without a match.
    private static int Skipped<T>(ReadOnlySpan<float> values, T search)
        where T : struct, ISearch
    {
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        int clear = 0;
        while (clear < vectors.Length && !search.MatchesAny(vectors[clear]))
        {
            clear++;
        }

        return clear * Vector<float>.Count;
    }

    private static int IndexOf(ReadOnlySpan<float> values, int from, Func<float, bool> matches)
    {
        for (int i = from; i < values.Length; i++)
        {
            if (matches(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    private interface ISearch
    {
        bool MatchesAny(Vector<float> values);
    }

    private readonly struct Missing : ISearch
    {
        public bool MatchesAny(Vector<float> values) => !Vector.EqualsAll(values, values);
    }

    private readonly struct Negative : ISearch
    {
        public bool MatchesAny(Vector<float> values) => Vector.LessThanAny(values, Vector<float>.Zero);
    }
}
