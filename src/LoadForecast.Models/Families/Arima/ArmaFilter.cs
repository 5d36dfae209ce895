using MathNet.Numerics.LinearAlgebra;

namespace LoadForecast.Models.Families.Arima;

/// <summary>
/// The Kalman filter of a zero-mean ARMA process with unit noise. It gives the exact likelihood, and steps over gaps.
/// Its whole state is one array, the mean and then the covariance, so that it can be saved and resumed.
/// </summary>
internal sealed class ArmaFilter
{
    private readonly int _size;
    private readonly double[] _ar;
    private readonly double[] _noise;
    private readonly double[] _gain;
    private readonly double[] _shifted;

    /// <param name="state">An earlier <see cref="State"/> to go on from, or nothing to start from the stationary distribution.</param>
    public ArmaFilter(double[] ar, double[] ma, ReadOnlySpan<double> state = default)
    {
        _size = Math.Max(ar.Length, ma.Length + 1);
        _ar = [.. ar, .. new double[_size - ar.Length]];
        _noise = [1, .. ma, .. new double[_size - ma.Length - 1]];
        _gain = new double[_size];
        _shifted = new double[_size * _size];
        State = state.IsEmpty ? [.. new double[_size], .. StationaryCovariance()] : [.. state];
    }

    public double[] State { get; }

    /// <summary>The forecast of the next value.</summary>
    public double Expected => State[0];

    /// <summary>That forecast's variance, in units of the noise's.</summary>
    public double Variance => State[_size];

    /// <summary>Takes in the next value, or NaN for a gap, and moves on one step.</summary>
    public void Step(double value)
    {
        Span<double> mean = State.AsSpan(0, _size);
        Span<double> covariance = State.AsSpan(_size);
        if (!double.IsNaN(value))
        {
            double error = value - Expected;
            double precision = 1 / Variance;
            covariance[.._size].CopyTo(_gain);
            for (int i = 0; i < _size; i++)
            {
                mean[i] += _gain[i] * precision * error;
                for (int j = 0; j < _size; j++)
                {
                    covariance[(i * _size) + j] -= _gain[i] * _gain[j] * precision;
                }
            }
        }

        // The transition T adds the AR terms of the first element to the rest moved up by one. The covariance becomes T P T' + noise.
        double first = mean[0];
        for (int i = 0; i < _size; i++)
        {
            mean[i] = (_ar[i] * first) + (i + 1 < _size ? mean[i + 1] : 0);
            for (int j = 0; j < _size; j++)
            {
                _shifted[(i * _size) + j] = (_ar[i] * covariance[j]) + (i + 1 < _size ? covariance[((i + 1) * _size) + j] : 0);
            }
        }

        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < _size; j++)
            {
                covariance[(i * _size) + j] =
                    (_shifted[i * _size] * _ar[j])
                    + (j + 1 < _size ? _shifted[(i * _size) + j + 1] : 0)
                    + (_noise[i] * _noise[j]);
            }
        }
    }

    // P = T P T' + Q is linear in P's elements.
    private double[] StationaryCovariance()
    {
        Matrix<double> transition = Matrix<double>.Build.Dense(_size, _size, (i, j) => j == 0 ? _ar[i]
            : j == i + 1 ? 1
            : 0);
        Vector<double> noise = Vector<double>.Build.Dense(_size * _size, at => _noise[at / _size] * _noise[at % _size]);
        return (Matrix<double>.Build.DenseIdentity(_size * _size) - transition.KroneckerProduct(transition))
            .Solve(noise)
            .ToArray();
    }
}
