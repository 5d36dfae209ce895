using LoadForecast.Grid.Ring;
using MathNet.Numerics.Statistics;

namespace LoadForecast.Grid.Events;

/// <summary>Whether a change between the means of so many samples, before and after a moment, is more than quiet times bring.</summary>
/// <param name="Limit">Of the whitened change's length.</param>
internal sealed record ChangeTest(int Scale, Whitening Whitening, double Limit)
{
    // Far out, because it is tried at every sample and real noise has heavier tails than the normal law.
    private const double Deviations = 6,
        Outlying = 5;
    private const int FewestChanges = 8;
    private const int Folds = 4;

    /// <summary>Null if too few changes are known.</summary>
    /// <param name="quiet">Changes in quiet times, half a scale apart.</param>
    public static ChangeTest? Learn(int scale, double[][] quiet, double[] floor, Whitening? finer)
    {
        quiet = WithoutOutliers([.. quiet.Where(change => change.Any(double.IsFinite))], floor, finer);
        if (quiet.Length < FewestChanges)
        {
            return null;
        }

        static double Independent(double[][] changes) => changes.Length / 2.0;
        IEnumerable<double> Unseen(int fold)
        {
            int from = fold * quiet.Length / Folds;
            int to = (fold + 1) * quiet.Length / Folds;
            double[][] others = [.. quiet[..from], .. quiet[to..]];
            return quiet[from..to].Select(Whitening.Learn(others, Independent(others), floor).Apply).Select(Size);
        }

        // Each part is judged by what the others taught, so the limit allows for all that is learnt wrongly.
        (double usual, double spread) = Spread([.. Enumerable.Range(0, Folds).SelectMany(Unseen)]);

        // Gaps and rounding make the changes look smaller, so the chi-squared law of complete white noise is the least to expect.
        double white = Math.Cbrt(floor.Length);
        spread = Math.Max(spread, white * Math.Sqrt(2.0 / 9 / floor.Length)) * (1 + (4 / Independent(quiet)));
        return new ChangeTest(
            scale,
            Whitening.Learn(quiet, Independent(quiet), floor),
            Math.Pow(Math.Max(usual, white) + (Deviations * spread), 1.5)
        );
    }

    /// <summary>Above 1, a change is no noise.</summary>
    /// <param name="changes">Null where the samples run out.</param>
    /// <param name="isGappy">Where more is missing than was in quiet times. That adds noise, so these set a limit among themselves.</param>
    public double[] Strengths(double[]?[] changes, bool[] isGappy)
    {
        double[] sizes = Array.ConvertAll(changes, change => change is null ? 0 : Size(Whitening.Apply(change)));
        (double usual, double spread) = Spread([.. sizes.Where((size, index) => isGappy[index] && size > 0).DefaultIfEmpty()]);

        // Bounded, since a fault may itself be what loses the samples.
        double gappyLimit = Math.Clamp(Math.Pow(usual + (Deviations * spread), 1.5), Limit, 3 * Limit);
        return [.. sizes.Select((size, index) => Math.Pow(size, 1.5) / (isGappy[index] ? gappyLimit : Limit))];
    }

    // The cube root of a sum of squares is close to normal (Wilson and Hilferty).
    private static double Size(double[] white) => Math.Cbrt(white.Dot(white));

    private static (double Median, double Deviation) Spread(double[] sizes)
    {
        double median = sizes.Median();
        return (median, 1.4826 * sizes.Select(size => Math.Abs(size - median)).Median());
    }

    // An event that was missed, or lies in the first window, would teach that such events are usual.
    private static double[][] WithoutOutliers(double[][] changes, double[] floor, Whitening? finer)
    {
        if (changes is [])
        {
            return changes;
        }

        double[][] scaled = finer is null ? ByTypicalSize(changes, floor) : Array.ConvertAll(changes, finer.Apply);
        double[] sizes = Array.ConvertAll(scaled, Size);
        (double usual, double spread) = Spread(sizes);

        // Where most changes are exactly zero, the few others are the noise.
        return spread > 0 ? [.. changes.Where((_, index) => sizes[index] <= usual + (Outlying * spread))] : changes;
    }

    private static double[][] ByTypicalSize(double[][] changes, double[] floor)
    {
        double[] typical =
        [
            .. changes
                .Transposed()
                .Zip(floor, (values, least) => double.MaxNumber(values.Where(double.IsFinite).Select(Math.Abs).Median(), least)),
        ];
        return Array.ConvertAll(changes, change =>
            change.Zip(typical, (value, unit) => value / unit).Where(double.IsFinite).ToArray()
        );
    }
}
