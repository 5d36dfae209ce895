using System.Numerics.Tensors;

namespace LoadForecast.Grid.Conditioning;

/// <summary>What conditions the channels. The last two are the thesis's rivals, and like them read a missing sample as zero.</summary>
public enum Filtering
{
    Dynamic,
    Fixed,
    None,
}

/// <summary>Han's quadratic Kalman filter (thesis, 3.4) for one channel in per unit. The state is the last three values.</summary>
public sealed class KalmanFilter(Filtering filtering = Filtering.Dynamic)
{
    private const int Residues = 50;
    private const double LeastNoise = 0.01;
    private const double MissingNoise = 1e6;

    // Each cell of ΓQΓ', for a Γ with 0.3 in all nine cells and Q = 0.01.
    private const double Disturbance = 3 * 0.3 * 0.3 * 0.01;

    private readonly double[] _state = [1, 1, 1];
    private readonly double[] _covariance = new double[9];
    private readonly double[] _residues = new double[Residues];
    private long _measured;

    /// <summary>The estimate after one more sample, which is NaN if it is missing.</summary>
    public double Next(double measured)
    {
        if (filtering != Filtering.Dynamic && double.IsNaN(measured))
        {
            measured = 0;
        }

        if (filtering == Filtering.None)
        {
            return measured;
        }

        Predict();
        if (double.IsNaN(measured))
        {
            // The thesis puts zero in its place, which over a long gap would still drag the estimate down.
            Correct(_state[0], MissingNoise);
        }
        else
        {
            bool adapts = filtering == Filtering.Dynamic && _measured >= Residues;
            Correct(
                measured,
                adapts ? Math.Max(double.Pow(TensorPrimitives.StdDev<double>(_residues), 2), LeastNoise) : LeastNoise
            );
            _residues[_measured++ % Residues] = _state[0] - measured;
        }

        return _state[0];
    }

    // Multiplies three values, a stride apart, by the transition [3 -3 1; 1 0 0; 0 1 0].
    private static void Advance(Span<double> values, int stride) =>
        (values[0], values[stride], values[2 * stride]) = (
            (3 * (values[0] - values[stride])) + values[2 * stride],
            values[0],
            values[stride]
        );

    private void Predict()
    {
        Advance(_state, 1);
        for (int column = 0; column < 3; column++)
        {
            Advance(_covariance.AsSpan(column), 3);
        }

        for (int row = 0; row < 3; row++)
        {
            Advance(_covariance.AsSpan(3 * row), 1);
        }

        TensorPrimitives.Add(_covariance, Disturbance, _covariance);
    }

    private void Correct(double measured, double noise)
    {
        ReadOnlySpan<double> top = [_covariance[0], _covariance[1], _covariance[2]];
        double innovation = measured - _state[0];
        for (int row = 0; row < 3; row++)
        {
            double gain = _covariance[3 * row] / (top[0] + noise);
            _state[row] += gain * innovation;
            for (int column = 0; column < 3; column++)
            {
                _covariance[(3 * row) + column] -= gain * top[column];
            }
        }
    }
}
