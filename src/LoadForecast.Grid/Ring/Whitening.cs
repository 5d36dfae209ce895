using System.Numerics.Tensors;

namespace LoadForecast.Grid.Ring;

/// <summary>
/// Turns what the channels do in quiet times into independent noise of variance 1. It learns a few shared factors and each channel's
/// own noise, because a full covariance would take far more samples. Vectors have a mean of zero, and NaN for a missing value.
/// </summary>
internal sealed class Whitening
{
    private const int Passes = 3;
    private const int Sweeps = 4;
    private const int UsualDeviations = 3;

    // Duplicate channels explain each other fully, and would otherwise seem to have no noise of their own.
    private const double LeastOwnShare = 0.01;

    // A channel with fewer values than this share of what the others have is not known well enough to be heard.
    private const double LeastPresence = 0.3;

    // One over each channel's own deviation, or zero if it is not heard.
    private readonly double[] _weights;
    private readonly Factor[] _factors;

    private Whitening(double[] weights, Factor[] factors)
    {
        _weights = weights;
        _factors = factors;
    }

    /// <param name="independent">How many independent samples the quiet ones are worth.</param>
    /// <param name="floor">The least deviation of each channel.</param>
    public static Whitening Learn(double[][] quiet, double independent, double[] floor)
    {
        int[] counts = Sums(quiet).Counts;
        double enough = Math.Max(LeastPresence * counts.Max(), 2);
        double[] total = Deviations(quiet);
        int varying = total.Where((deviation, channel) => counts[channel] >= enough && deviation > floor[channel] / 2).Count();
        double[] Weights(double[] own) =>
            [
                .. own.Select(
                    (deviation, channel) =>
                        counts[channel] < enough
                            ? 0
                            : 1 / Math.Max(Math.Max(deviation, LeastOwnShare * total[channel]), floor[channel])
                ),
            ];

        var model = new Whitening(Weights(total), []);
        for (int pass = 0; pass < Passes; pass++)
        {
            double[][] shared = Array.ConvertAll(quiet, model.Shared);
            double[] own = Deviations([.. quiet.Zip(shared, Vectors.Minus)]);
            double[] weights = Weights([.. own.Select((deviation, channel) => deviation / model.OwnShare(channel))]);
            double[][] filled = [.. quiet.Zip(shared, (values, guess) => Weighted(Filled(values, guess), weights))];
            model = new Whitening(weights, Factor.Find(filled.Transposed().MeanProducts(), varying, independent));
            if (model._factors is [])
            {
                break;
            }
        }

        return model;
    }

    /// <summary>The root mean square of each channel's values.</summary>
    public static double[] Deviations(double[][] samples)
    {
        (double[] squares, int[] counts) = Sums(samples);
        return [.. squares.Zip(counts, (sum, count) => Math.Sqrt(sum / Math.Max(count, 1)))];
    }

    /// <summary>A missing value adds nothing of its own.</summary>
    public double[] Apply(double[] values)
    {
        double[] white = Weighted(TensorPrimitives.IsNaNAny<double>(values) ? Filled(values, Shared(values)) : values, _weights);
        foreach (Factor factor in _factors)
        {
            double shrink = 1 - (1 / Math.Sqrt(Math.Max(factor.Variance, 1)));
            TensorPrimitives.MultiplyAdd<double>(factor.Direction, -shrink * white.Dot(factor.Direction), white, white);
        }

        return white;
    }

    /// <summary>The values less what the factors account for, as far as that is within their usual size.</summary>
    public double[] Unusual(double[] values)
    {
        double[] weighted = Weighted(values, _weights);
        foreach (Factor factor in _factors)
        {
            double usual = UsualDeviations * Math.Sqrt(factor.Variance);
            weighted = weighted.Plus(factor.Direction, -Math.Clamp(weighted.Dot(factor.Direction), -usual, usual));
        }

        return [.. weighted.Zip(_weights, (value, weight) => weight > 0 ? value / weight : 0)];
    }

    /// <summary>What the factors account for in every channel, judged by the values that are there.</summary>
    public double[] Shared(double[] values)
    {
        var shared = new double[values.Length];
        if (_factors is [])
        {
            return shared;
        }

        // Ridge regression, one factor at a time. They are orthogonal but for the gaps, so it settles quickly.
        double[] left = Weighted(Filled(values, shared), _weights);
        double[]? present = TensorPrimitives.IsNaNAny<double>(values)
            ? Array.ConvertAll(values, value => double.IsNaN(value) ? 0.0 : 1)
            : null;
        double[][] seen = Array.ConvertAll(_factors, factor =>
            present is null ? factor.Direction : Weighted(factor.Direction, present)
        );
        var scores = new double[_factors.Length];
        for (int sweep = present is null ? 1 : Sweeps; sweep > 0; sweep--)
        {
            for (int index = 0; index < scores.Length; index++)
            {
                double ridge = 1 / Math.Max(_factors[index].Variance * values.Length, 1e-3);
                double step = (seen[index].Dot(left) - (ridge * scores[index])) / (seen[index].Dot(seen[index]) + ridge);
                scores[index] += step;
                TensorPrimitives.MultiplyAdd<double>(seen[index], -step, left, left);
                TensorPrimitives.MultiplyAdd<double>(_factors[index].Direction, step, shared, shared);
            }
        }

        for (int channel = 0; channel < shared.Length; channel++)
        {
            shared[channel] = _weights[channel] > 0 ? shared[channel] / _weights[channel] : 0;
        }

        return shared;
    }

    private static (double[] Squares, int[] Counts) Sums(double[][] samples)
    {
        var squares = new double[samples[0].Length];
        var counts = new int[samples[0].Length];
        foreach (double[] values in samples)
        {
            for (int channel = 0; channel < values.Length; channel++)
            {
                if (!double.IsNaN(values[channel]))
                {
                    squares[channel] += values[channel] * values[channel];
                    counts[channel]++;
                }
            }
        }

        return (squares, counts);
    }

    private static double[] Weighted(double[] values, double[] weights)
    {
        var weighted = new double[values.Length];
        TensorPrimitives.Multiply<double>(values, weights, weighted);
        return weighted;
    }

    private static double[] Filled(double[] values, double[] guess)
    {
        double[] filled = [.. values];
        for (int channel = 0; channel < filled.Length; channel++)
        {
            filled[channel] = double.IsNaN(filled[channel]) ? guess[channel] : filled[channel];
        }

        return filled;
    }

    // The factors also soak up some of a channel's own noise. This is the share of its deviation that they leave.
    private double OwnShare(int channel) =>
        Math.Sqrt(Math.Max(1 - _factors.Sum(factor => double.Pow(factor.Direction[channel], 2)), 0.05));
}
