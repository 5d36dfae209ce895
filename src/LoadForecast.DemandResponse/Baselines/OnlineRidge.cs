using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>
/// A ridge regression that learns one row at a time, forgets old rows, and gives less weight to those that surprise it.
/// One pass through a meter's days therefore gives a forecast of each from the days before it alone.
/// </summary>
/// <param name="prior">The coefficients before any row, towards which the penalty pulls.</param>
/// <param name="penalty">In rows of a typical error's size.</param>
/// <param name="retention">What is left of a row's weight after each later row.</param>
internal sealed class OnlineRidge(double[] prior, double penalty, double retention)
{
    // Huber's threshold, in typical errors.
    private const double Surprise = 2.5;
    private const double ErrorRate = 0.03;

    private readonly int _size = prior.Length;
    private readonly double[] _gram = new double[prior.Length * prior.Length];
    private readonly double[] _factor = new double[prior.Length * prior.Length];
    private readonly double[] _moments = new double[prior.Length];
    private readonly double[] _coefficients = [.. prior];
    private double _typicalError;

    public double Predict(ReadOnlySpan<double> inputs) => TensorPrimitives.Dot(inputs, _coefficients);

    /// <param name="level">The size of the load, which sets the typical error until some have been seen.</param>
    public void Learn(ReadOnlySpan<double> inputs, double target, double weight, double level)
    {
        double error = Math.Abs(target - Predict(inputs));
        _typicalError =
            _typicalError == 0
                ? Math.Max(error, 0.05 * level)
                : double.Lerp(_typicalError, Math.Min(error, (5 * _typicalError) + (0.01 * level)), ErrorRate);
        weight *= error > Surprise * _typicalError ? Surprise * _typicalError / error : 1;

        TensorPrimitives.Multiply(_gram, retention, _gram);
        for (int i = 0; i < _size; i++)
        {
            Span<double> row = _gram.AsSpan(i * _size, _size);
            TensorPrimitives.MultiplyAdd(inputs, weight * inputs[i], row, row);
            _moments[i] = (retention * _moments[i]) + (weight * inputs[i] * target);
        }

        if (_typicalError > 0)
        {
            Solve(penalty * _typicalError * _typicalError);
        }
    }

    private void Solve(double ridge)
    {
        _gram.CopyTo(_factor, 0);
        TensorPrimitives.MultiplyAdd(prior, ridge, _moments, _coefficients);
        Cholesky.Solve(_factor, _coefficients, ridge);
    }
}
