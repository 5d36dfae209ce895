using System.Numerics.Tensors;

namespace LoadForecast.Core.Numerics;

/// <summary>A Kalman filter for a regression whose coefficients wander, and each fade back to zero at a pace of their own.</summary>
public sealed class FadingKalman
{
    // A surprise beyond this many standard deviations moves the coefficients as if it were that large.
    private const double Outlying = 2;

    private const int StepsOfLean = 24;

    private readonly double[] _kept;
    private readonly double[] _keptInPairs;
    private readonly double[] _wander;
    private readonly double[] _means;
    private readonly double[] _covariance;

    /// <param name="coefficients">Each one's variance in the long run and at the start, and the steps in which it fades to 37%.</param>
    public FadingKalman(IReadOnlyList<(double Variance, double AtStart, double Steps)> coefficients)
    {
        int size = coefficients.Count;
        _kept = [.. coefficients.Select(each => Math.Exp(-1 / each.Steps))];
        _keptInPairs = [.. _kept.SelectMany(_ => _kept, (first, second) => first * second)];
        _wander = [.. coefficients.Zip(_kept, (each, kept) => each.Variance * (1 - (kept * kept)))];
        _means = new double[size];
        _covariance = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            _covariance[(i * size) + i] = coefficients[i].AtStart;
        }
    }

    /// <summary>A copy that goes its own way from here.</summary>
    public FadingKalman(FadingKalman other)
    {
        Lean = other.Lean;
        _kept = other._kept;
        _keptInPairs = other._keptInPairs;
        _wander = other._wander;
        _means = [.. other._means];
        _covariance = [.. other._covariance];
    }

    /// <summary>The mean of the latest surprises, in standard deviations. By chance it seldom passes 0.3.</summary>
    public double Lean { get; private set; }

    public double Predict(ReadOnlySpan<double> inputs) => TensorPrimitives.Dot(inputs, _means);

    /// <param name="noise">The variance of the part of the target that no coefficient explains. It must be positive.</param>
    public void Learn(ReadOnlySpan<double> inputs, double target, double noise)
    {
        int size = _means.Length;
        Span<double> gain = stackalloc double[size];
        for (int i = 0; i < size; i++)
        {
            gain[i] = TensorPrimitives.Dot(_covariance.AsSpan(i * size, size), inputs);
        }

        double surprise = target - Predict(inputs);
        double variance = noise + TensorPrimitives.Dot<double>(gain, inputs);
        Lean += (Math.Clamp(surprise / Math.Sqrt(variance), -Outlying, Outlying) - Lean) / StepsOfLean;
        variance *= Math.Max(Math.Abs(surprise) / Math.Sqrt(variance) / Outlying, 1);
        TensorPrimitives.MultiplyAdd(gain, surprise / variance, _means, _means);
        for (int i = 0; i < size; i++)
        {
            Span<double> row = _covariance.AsSpan(i * size, size);
            TensorPrimitives.MultiplyAdd(gain, -gain[i] / variance, row, row);
        }
    }

    /// <summary>Lets one coefficient wander as far as it would in so many steps.</summary>
    public void Loosen(int coefficient, double steps) =>
        _covariance[(coefficient * _means.Length) + coefficient] += steps * _wander[coefficient];

    /// <summary>Moves on by a step.</summary>
    public void Fade()
    {
        TensorPrimitives.Multiply<double>(_means, _kept, _means);
        TensorPrimitives.Multiply<double>(_covariance, _keptInPairs, _covariance);
        for (int i = 0; i < _means.Length; i++)
        {
            _covariance[(i * _means.Length) + i] += _wander[i];
        }
    }
}
