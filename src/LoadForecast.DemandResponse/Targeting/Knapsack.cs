using LoadForecast.Core.Numerics;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>
/// Customer selection as a stochastic knapsack, after Kwac and Rajagopal. It takes customers to be independent and normal, which
/// flatters a set, so it only proposes: <see cref="Selector"/> judges its sets on whole days.
/// </summary>
public static class Knapsack
{
    /// <summary>The chance that a normal total reaches the target.</summary>
    public static double Chance(double mean, double variance, double target)
    {
        if (variance > 0)
        {
            return Distributions.NormalBelow((mean - target) / Math.Sqrt(variance));
        }

        return mean >= target ? 1 : 0;
    }

    public static double ChanceIfIndependent(IReadOnlyCollection<Offer> set, double target) =>
        Chance(set.Sum(offer => offer.Mean), set.Sum(offer => offer.Variance), target);

    /// <summary>The offers in order of merit, for each of some prices of variance: from all that counts, to nothing.</summary>
    public static IEnumerable<Offer[]> Sweep(IReadOnlyList<Offer> offers, int slopes)
    {
        // In units of a typical offer, the angles suit kilowatts and megawatts alike.
        double unit = offers.Sum(offer => offer.Variance) / offers.Sum(offer => offer.Mean)
            is > 0
                and < double.MaxValue
                and var ratio
            ? ratio
            : 1;
        for (int slope = 0; slope <= slopes; slope++)
        {
            (double sin, double cos) = Math.SinCos(slope * Math.PI / (2 * slopes));
            yield return [.. offers.OrderByDescending(offer => (sin * offer.Mean) - (cos * offer.Variance / unit))];
        }
    }

    /// <summary>Of the sweep's sets of a size, the likeliest to reach the target.</summary>
    public static Offer[] Best(IReadOnlyList<Offer> offers, int size, double target, int slopes) =>
        Sweep(offers, slopes).Select(order => order[..size]).MaxBy(set => ChanceIfIndependent(set, target))!;
}
