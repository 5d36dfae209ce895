using System.Numerics.Tensors;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>
/// Looks for the set of each size that did best on the offers' days. A set is judged by its total on whole days, so those who rise
/// and fall together count for less than those who make up for each other. Sizes and sets leave out the required customers.
/// </summary>
public sealed class SetSearch
{
    private const int Slopes = 10;
    private const int MostGreedyPicks = 500;
    private const int LargestSwappedSet = 30;
    private const int MostSubstitutes = 100;

    // The greedy order values a set at its mean less this many deviations: a normal total's 10th percentile.
    private const double Caution = 1.28;

    private readonly Offer[] _required;
    private readonly Offer[] _free;
    private readonly float[] _requiredKw;
    private readonly double _confidence;

    public SetSearch(Offer[] required, Offer[] free, int days, double confidence)
    {
        _required = required;
        _free = [.. free.OrderByDescending(offer => offer.Mean)];
        _confidence = confidence;
        _requiredKw = Offer.Sum(new float[days], required);
        Orders = [Greedy(), .. Knapsack.Sweep(_free, Slopes)];
        CurvePoint[][] curves = [.. Orders.Select(CurveOf)];
        BestOrders = [.. curves[0].Select((_, size) => curves.Index().MaxBy(curve => curve.Item[size].FirmKw).Index)];
        Curve = [.. BestOrders.Select((order, size) => curves[order][size])];
    }

    /// <summary>The best set of each size, from none to all.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; }

    /// <summary>Every set that is tried is the start of one of these.</summary>
    internal Offer[][] Orders { get; }

    /// <summary>For each size, which of the <see cref="Orders"/> starts best.</summary>
    internal int[] BestOrders { get; }

    public Offer[] BestOf(int size) => Orders[BestOrders[size]][..size];

    public float[] DailyKw(Offer[] set) => Offer.Sum(_requiredKw, set);

    /// <summary>The smallest set that swaps can make of one that reaches the target, with at least so many customers.</summary>
    public Offer[] Shrunk(Offer[] set, double target, int fewest = 0)
    {
        while (set.Length > fewest && OneFewer(set, target) is { } fewer)
        {
            set = fewer;
        }

        return set;
    }

    private float Firm(Offer[] set) => FirmLevel.Of(DailyKw(set), _confidence);

    private CurvePoint PointOf(float[] dailyKw, int size) =>
        new(_required.Length + size, FirmLevel.Of(dailyKw, _confidence), TensorPrimitives.Average<float>(dailyKw));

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
        List<Offer> left = [.. _free];
        List<Offer> order = [];
        float[] total = [.. _requiredKw];
        float[] swings = new float[total.Length];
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
    private Offer[]? OneFewer(Offer[] chosen, double target)
    {
        if (chosen.Length > LargestSwappedSet)
        {
            return null;
        }

        Offer[][] starts =
        [
            BestOf(chosen.Length - 1),
            chosen.Select(dropped => chosen.Except([dropped]).ToArray()).MaxBy(Firm)!,
            Knapsack.Best(_free, chosen.Length - 1, target - _required.Sum(offer => offer.Mean), Slopes),
        ];
        return starts.Select(start => Swapped(start, target)).FirstOrDefault(set => FirmLevel.Reaches(Firm(set), target));
    }

    private Offer[] Swapped(Offer[] set, double target)
    {
        while (!FirmLevel.Reaches(Firm(set), target))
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
