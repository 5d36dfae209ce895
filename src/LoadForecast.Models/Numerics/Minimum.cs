using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Optimization.ObjectiveFunctions;

namespace LoadForecast.Models.Numerics;

internal static class Minimum
{
    /// <summary>The lowest point that BFGS finds of a function of a few unbounded numbers, whose values are of the order of one.</summary>
    public static double[] Of(Func<double[], double> function, double[] start)
    {
        (double[] Point, double Value) best = (start, double.PositiveInfinity);
        IObjectiveFunction objective = ObjectiveFunction.Value(point =>
        {
            double value = function(point.ToArray());
            best = value < best.Value ? (point.ToArray(), value) : best;
            return double.IsFinite(value) ? value : 1e6;
        });
        try
        {
            if (start.Length > 0)
            {
                Vector<double> bound = Vector<double>.Build.Dense(start.Length, 1e3);
                new BfgsMinimizer(
                    gradientTolerance: 1e-5,
                    parameterTolerance: 1e-6,
                    functionProgressTolerance: 1e-9,
                    maximumIterations: 50
                ).FindMinimum(
                    new ForwardDifferenceGradientObjectiveFunction(objective, -bound, bound, 1e-6, 1e-7),
                    Vector<double>.Build.DenseOfArray(start)
                );
            }
        }
        catch (OptimizationException)
        {
            // On a flat ridge, as where AR and MA roots cancel, the search gives up. The best point that it saw is as good as any.
        }

        return best.Point;
    }
}
