using LoadForecast.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class FadingKalmanTests
{
    [Fact]
    public void It_predicts_what_the_same_gaussian_process_does_in_closed_form()
    {
        const int Known = 30;
        const double Noise = 0.3;
        (double Variance, double AtStart, double Steps)[] coefficients = [(2, 2, 40), (0.5, 0.5, 3)];
        static double[] Inputs(int step) => [1, Math.Cos(step)];
        static double Target(int step) => Math.Sin(step / 5.0) + (0.3 * Math.Cos(step));
        double Kernel(int a, int b) =>
            coefficients
                .Select((each, i) => each.Variance * Math.Exp(-Math.Abs(a - b) / each.Steps) * Inputs(a)[i] * Inputs(b)[i])
                .Sum();
        Vector<double> weights = Matrix<double>
            .Build.Dense(Known, Known, (a, b) => Kernel(a, b) + (a == b ? Noise : 0))
            .Solve(Vector<double>.Build.Dense(Known, Target));
        var filter = new FadingKalman(coefficients);

        for (int step = 0; step < Known + 4; step++)
        {
            if (step < Known)
            {
                filter.Learn(Inputs(step), Target(step), Noise);
            }

            filter.Fade();
        }

        Assert.Equal(
            weights * Vector<double>.Build.Dense(Known, step => Kernel(step, Known + 4)),
            filter.Predict(Inputs(Known + 4)),
            1e-9
        );
    }
}
