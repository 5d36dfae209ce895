using LoadForecast.Grid.Conditioning;
using LoadForecast.Grid.Ring;

namespace LoadForecast.Grid.Events;

/// <summary>An event whose channels have jumped and are yet to come back. Values are in per unit.</summary>
/// <param name="End">The last sample of its latest change.</param>
/// <param name="Away">The sum of its jumps. Unlike the distance from <paramref name="Before"/>, it is free of drift.</param>
/// <param name="Furthest">The largest that sum has been.</param>
/// <param name="Peak">The same, but with any overshoot.</param>
internal sealed record OpenEvent(
    int Start,
    int End,
    double Depth,
    double[] Before,
    double[] Away,
    double[] Furthest,
    double[] Peak
)
{
    // A share of the furthest.
    public const double Back = 0.3;

    // In deviations of the quiet level. A smaller jump can be undone by drift alone.
    private const double BeyondDrift = 10;

    // The cosine between one of ten channels and them all.
    private const double Partly = 0.3;

    /// <summary>The last sample that was not yet at its latest level.</summary>
    public int LastAway { get; init; }

    /// <summary>It is what a larger event left behind. That may be the new usual level, so it counts only once it is undone.</summary>
    public bool IsRemainder { get; init; }

    /// <summary>
    /// Whether a step takes some of the channels back, and not past where they were. It is judged in per unit, because whitening makes
    /// one phase look unlike the three together.
    /// </summary>
    public bool IsEasedBy(double[] step, Whitening whitening)
    {
        double[] away = whitening.Unusual(Away);
        double[] back = whitening.Unusual(step);
        return away.Dot(back) < -Partly * away.Norm() * back.Norm() && away.Plus(back).Dot(back) < Back * back.Dot(back);
    }

    /// <summary>Whether its own jumps have brought it back.</summary>
    public bool HasRecovered(Whitening whitening) => whitening.Unusual(Away).Norm() < Back * whitening.Unusual(Furthest).Norm();

    /// <summary>The cosine between a jump and this event.</summary>
    public double Likeness(double[] jump, Whitening whitening)
    {
        double[] own = whitening.Apply(Furthest);
        double[] other = whitening.Apply(jump);
        return own.Dot(other) / (own.Norm() * other.Norm());
    }

    /// <summary>How far out the channels are: 1 at the furthest, and 0 when they are back.</summary>
    public double Share(double[] distance, Whitening whitening)
    {
        double[] furthest = whitening.Apply(Furthest);
        return whitening.Apply(distance).Dot(furthest) / furthest.Dot(furthest);
    }

    /// <summary>The event's last sample, if the channels have crept back by <paramref name="before"/> with no edge to show it.</summary>
    public int? Faded(History history, Whitening levels, int before, int margin)
    {
        if (levels.Apply(Furthest).Norm() < BeyondDrift)
        {
            return null;
        }

        int first = Math.Min(Math.Max(End, history.Oldest), before);
        double[] shares =
        [
            .. Enumerable.Range(first, before - first).Select(sample => Share(history.Conditioned(sample).Minus(Before), levels)),
        ];
        for (int at = 0; at + margin < shares.Length; at++)
        {
            if (shares[at..(at + margin)].Average() < Back / 2)
            {
                return shares[at..].Average(Math.Abs) < Back ? first + at + (margin / 2) : null;
            }
        }

        return null;
    }
}
