using System.Runtime.CompilerServices;
using LoadForecast.Core.Numerics;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>
/// A value for each of <see cref="QuantileLevels.All"/>. As a distribution, it maps normal scores to kWh by straight lines
/// through its values, and on beyond the outer ones.
/// </summary>
[InlineArray(Count)]
internal struct Knots
{
    public const int Count = 7;

    private float _first;

    /// <summary>The standard deviation of a normal distribution with as wide a 90% band, and never quite zero.</summary>
    public readonly float Spread =>
        Math.Max((this[QuantileLevels.P95] - this[QuantileLevels.P05]) / (2 * QuantileLevels.Normal[QuantileLevels.P95]), 1e-6f);

    public static Knots Normal(float centre, float spread)
    {
        var knots = default(Knots);
        for (int level = 0; level < Count; level++)
        {
            knots[level] = centre + (spread * QuantileLevels.Normal[level]);
        }

        return knots;
    }

    /// <summary>Widened around the median, where it is narrower than a normal distribution of this spread.</summary>
    public readonly Knots AtLeast(float spread)
    {
        Knots widened = Normal(this[QuantileLevels.P50], spread);
        for (int level = 0; level < Count; level++)
        {
            widened[level] =
                level < QuantileLevels.P50 ? Math.Min(widened[level], this[level]) : Math.Max(widened[level], this[level]);
        }

        return widened;
    }

    /// <summary>Widened around the median, as by another error of this spread that has nothing to do with the first.</summary>
    public readonly Knots WidenedBy(float spread)
    {
        Knots widened = this;
        for (int level = 0; level < Count && spread > 0; level++)
        {
            float score = QuantileLevels.Normal[level];
            widened[level] =
                this[QuantileLevels.P50]
                + (Math.Sign(score) * float.Hypot(this[level] - this[QuantileLevels.P50], score * spread));
        }

        return widened;
    }

    /// <summary>The values at these scores.</summary>
    public readonly Knots At(Knots scores)
    {
        foreach (ref float score in scores)
        {
            score = Between(QuantileLevels.Normal, this, score);
        }

        return scores;
    }

    public readonly float ScoreOf(float value) => Between(this, QuantileLevels.Normal, value);

    private static float Between(ReadOnlySpan<float> xs, ReadOnlySpan<float> ys, float x)
    {
        if (x == xs[QuantileLevels.P50])
        {
            return ys[QuantileLevels.P50];
        }

        int low = 0;
        while (low < Count - 2 && x > xs[low + 1])
        {
            low++;
        }

        return x == xs[low] ? ys[low] : ys[low] + ((x - xs[low]) / (xs[low + 1] - xs[low]) * (ys[low + 1] - ys[low]));
    }
}
