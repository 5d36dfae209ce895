using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace LoadForecast.Models.Families.IsHf;

/// <summary>
/// One tanh layer, trained by Levenberg-Marquardt on errors plus a penalty on the weights. MacKay's evidence rule sets the
/// penalty from the data at every step, so no validation period is needed.
/// </summary>
/// <param name="Weights">For each unit its input weights, its bias and its output weight; then the output's bias.</param>
internal sealed record BayesianNet(double[] Weights)
{
    private const int MostSteps = 40;
    private const double MostDamping = 1e10;
    private const double SmallestGain = 1e-4;

    public static BayesianNet Fit(float[][] rows, double[] targets, int units, Random random, CancellationToken cancellation)
    {
        int count = (units * (rows[0].Length + 2)) + 1;
        var net = new BayesianNet([.. Enumerable.Range(0, count).Select(_ => (random.NextDouble() - 0.5) / 2)]);
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(count);
        double penalty = 0.01;
        double damping = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            (Matrix<double> curvature, Vector<double> slope, double errors) = net.Linearise(rows, targets);
            Vector<double> weights = Vector<double>.Build.Dense(net.Weights);
            if (step > 0)
            {
                // The penalty is the ratio of the noise's variance to the weights', each over its degrees of freedom.
                double determined = count - (penalty * (curvature + (penalty * identity)).Inverse().Trace());
                penalty = Math.Clamp(
                    determined / (weights * weights) * errors / Math.Max(rows.Length - determined, 1),
                    1e-6,
                    1e6
                );
            }

            double before = errors + (penalty * (weights * weights));
            double after = double.PositiveInfinity;
            for (; !(after < before) && damping < MostDamping; damping *= after < before ? 0.1 : 10)
            {
                Vector<double> moved =
                    weights + (curvature + ((penalty + damping) * identity)).Solve(slope - (penalty * weights));
                var tried = new BayesianNet(moved.ToArray());
                after = rows.Select((row, i) => Math.Pow(targets[i] - tried.Predict(row), 2)).Sum() + (penalty * (moved * moved));
                net = after < before ? tried : net;
            }

            if (!(after < before * (1 - SmallestGain)))
            {
                break;
            }
        }

        return net;
    }

    public double Predict(float[] row) => Evaluate(row, []);

    // The Gauss-Newton curvature J'J, the slope J'e, and the sum of squared errors.
    private (Matrix<double> Curvature, Vector<double> Slope, double Errors) Linearise(float[][] rows, double[] targets)
    {
        int count = Weights.Length;
        double[] curvature = new double[count * count];
        double[] slope = new double[count];
        double[] gradient = new double[count];
        double errors = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double error = targets[i] - Evaluate(rows[i], gradient);
            errors += error * error;
            TensorPrimitives.MultiplyAdd(gradient, error, slope, slope);
            for (int j = 0; j < count; j++)
            {
                Span<double> column = curvature.AsSpan(j * count, count);
                TensorPrimitives.MultiplyAdd(gradient, gradient[j], column, column);
            }
        }

        return (Matrix<double>.Build.Dense(count, count, curvature), Vector<double>.Build.Dense(slope), errors);
    }

    /// <param name="gradient">Gets the output's gradient by the weights, unless it is empty.</param>
    private double Evaluate(float[] row, Span<double> gradient)
    {
        double output = Weights[^1];
        for (int at = 0; at < Weights.Length - 1; at += row.Length + 2)
        {
            double sum = Weights[at + row.Length];
            double outgoing = Weights[at + row.Length + 1];
            for (int i = 0; i < row.Length; i++)
            {
                sum += Weights[at + i] * row[i];
            }

            double activation = Math.Tanh(sum);
            double slope = outgoing * (1 - (activation * activation));
            output += outgoing * activation;
            if (!gradient.IsEmpty)
            {
                for (int i = 0; i < row.Length; i++)
                {
                    gradient[at + i] = slope * row[i];
                }

                gradient[at + row.Length] = slope;
                gradient[at + row.Length + 1] = activation;
                gradient[^1] = 1;
            }
        }

        return output;
    }
}
