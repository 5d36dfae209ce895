using System.Numerics.Tensors;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>
/// Looks for the fewest customers who reach a target. A set is judged by its total on whole past days, so those who rise and fall
/// together count for less than those who make up for each other.
/// </summary>
public sealed class Selector
{
    private const int Slopes = 10,
        MostGreedyPicks = 500,
        LargestSwappedSet = 30,
        MostSubstitutes = 100,
        MostCurvePoints = 500;

    // The greedy order values a set at its mean less this many deviations: a normal total's 10th percentile.
    private const double Caution = 1.28;

    private readonly Offer[] _required,
        _free;
    private readonly float[] _requiredKw;
    private readonly double _confidence;

    /// <param name="required">Meters that are in, whatever they offer.</param>
    /// <param name="barred">Meters that stay out.</param>
    public Selector(
        IReadOnlyList<Offer> offers,
        double confidence,
        IReadOnlySet<string>? required = null,
        IReadOnlySet<string>? barred = null
    )
    {
        Offer[] allowed = [.. offers.Where(offer => barred?.Contains(offer.MeterId) != true)];
        _required = [.. allowed.Where(offer => required?.Contains(offer.MeterId) == true)];
        _free =
        [
            .. allowed
                .Except(_required)
                .Where(offer => offer is { IsEligible: true, Mean: > 0 })
                .OrderByDescending(offer => offer.Mean),
        ];
        _requiredKw = Offer.Sum(new float[offers is [var first, ..] ? first.Kw.Length : 1], _required);
        _confidence = confidence;
    }

    public Selection Select(double? targetKw)
    {
        Offer[][] orders = [Greedy(), .. Knapsack.Sweep(_free, Slopes)];
        CurvePoint[][] curves = [.. orders.Select(CurveOf)];
        CurvePoint[] best = [.. curves[0].Select((_, size) => curves.Select(curve => curve[size]).MaxBy(point => point.FirmKw))];
        Offer[] BestOf(int size) => orders[curves.Index().MaxBy(curve => curve.Item[size].FirmKw).Index][..size];

        Offer[] chosen = [];
        if (targetKw is { } target)
        {
            int size = Array.FindIndex(best, point => Reaches(point.FirmKw, target));
            chosen = size < 0 ? _free : BestOf(size);
            while (size > 0 && OneFewer(chosen, BestOf(chosen.Length - 1), target) is { } fewer)
            {
                (chosen, size) = (fewer, fewer.Length);
                best[size] = PointOf(Offer.Sum(_requiredKw, chosen), size);
            }
        }

        float[] daily = Offer.Sum(_requiredKw, chosen);
        int stride = 1 + (best.Length / MostCurvePoints);
        Offer[] all = [.. _required, .. chosen];
        return new Selection(
            [.. all.Select(offer => offer.MeterId)],
            _required.Length,
            _confidence,
            Firm(daily),
            daily,
            targetKw is { } kw ? RecordOf(all, daily, kw) : null,
            [.. best.Where((_, size) => size % stride == 0 || size == chosen.Length || size == _free.Length)]
        );
    }

    // Sums in single precision may fall a hair short of a target that they equal.
    private static bool Reaches(float kw, double target) => kw >= target * (1 - 1e-6);

    private float Firm(ReadOnlySpan<float> dailyKw) => FirmLevel.Of(dailyKw, _confidence);

    private float Firm(Offer[] set) => Firm(Offer.Sum(_requiredKw, set));

    private TargetRecord RecordOf(Offer[] set, float[] dailyKw, double target) =>
        new(
            target,
            Reaches(Firm(dailyKw), target),
            (double)dailyKw.Count(kw => Reaches(kw, target)) / dailyKw.Length,
            Knapsack.ChanceIfIndependent(set, target)
        );

    private CurvePoint PointOf(float[] dailyKw, int size) =>
        new(_required.Length + size, Firm(dailyKw), TensorPrimitives.Average<float>(dailyKw));

    private CurvePoint[] CurveOf(Offer[] order)
    {
        float[] total = [.. _requiredKw];
        List<CurvePoint> curve = [PointOf(total, 0)];
        foreach (Offer offer in order)
        {
            TensorPrimitives.Add(total, offer.Kw, total);
            curve.Add(PointOf(total, curve.Count));
        }

        return [.. curve];
    }

    // Each pick adds most to the set so far, counting its covariance with it. The tail of a long list goes by mean.
    private Offer[] Greedy()
    {
        List<Offer> left = [.. _free],
            order = [];
        float[] total = [.. _requiredKw],
            swings = new float[total.Length];
        while (left.Count > 0 && order.Count < MostGreedyPicks)
        {
            TensorPrimitives.Subtract(total, TensorPrimitives.Average<float>(total), swings);
            double variance = TensorPrimitives.SumOfSquares(swings) / swings.Length;
            double VarianceWith(Offer offer) =>
                variance + offer.Variance + (2 * TensorPrimitives.Dot(swings, offer.Kw) / swings.Length);

            Offer next = left.MaxBy(offer => offer.Mean - (Caution * Math.Sqrt(Math.Max(VarianceWith(offer), 0))))!;
            left.Remove(next);
            order.Add(next);
            TensorPrimitives.Add(total, next.Kw, total);
        }

        return [.. order, .. left];
    }

    // In a small set one customer more or less matters, and swapping may save one. In a large set it would only fit the past's noise.
    private Offer[]? OneFewer(Offer[] chosen, Offer[] runnerUp, double target)
    {
        if (chosen.Length > LargestSwappedSet)
        {
            return null;
        }

        Offer[][] starts =
        [
            runnerUp,
            chosen.Select(dropped => chosen.Except([dropped]).ToArray()).MaxBy(Firm)!,
            Knapsack.Best(_free, chosen.Length - 1, target - _required.Sum(offer => offer.Mean), Slopes),
        ];
        return starts.Select(start => Swapped(start, target)).FirstOrDefault(set => Reaches(Firm(set), target));
    }

    private Offer[] Swapped(Offer[] set, double target)
    {
        while (!Reaches(Firm(set), target))
        {
            Offer[] substitutes = [.. _free.Except(set).Take(MostSubstitutes)];
            Offer[]? better = set.SelectMany(_ => substitutes, (dropped, added) => (Offer[])[.. set.Except([dropped]), added])
                .MaxBy(Firm);
            if (better is null || Firm(better) <= Firm(set))
            {
                break;
            }

            set = better;
        }

        return set;
    }
}
