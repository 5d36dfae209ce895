namespace LoadForecast.Models.Families.Svr;

/// <summary>
/// Solves the dual of epsilon-SVR by sequential minimal optimisation: minimise w'Kw / 2 - y'w + epsilon * |w|, with the weights
/// summing to zero and each within the cost. Each step moves weight between the pair that gains most by the second-order rule.
/// </summary>
/// <param name="kernelRow">A row of a kernel matrix with ones on its diagonal.</param>
internal sealed class SmoSolver(Func<int, float[]> kernelRow, float[] targets, double cost, double epsilon)
{
    private const double Tolerance = 1e-3;
    private const double SmallestCurvature = 1e-9;
    private const int MostStepsPerSample = 200;

    private readonly double[] _weights = new double[targets.Length];
    private readonly double[] _residuals = [.. targets.Select(target => (double)target)];

    public (double[] Weights, double Bias) Solve(CancellationToken cancellation)
    {
        for (int step = 0; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            int up = BestToRaise();
            float[] upKernel = kernelRow(up);
            (int down, double lowest) = BestToLower(RaiseGain(up), upKernel);
            if (RaiseGain(up) - lowest < Tolerance || step == MostStepsPerSample * targets.Length)
            {
                // At the optimum the bias lies between the two, which meet if any weight is free.
                return (_weights, (RaiseGain(up) + lowest) / 2);
            }

            Move(up, down, upKernel);
        }
    }

    private static double Curvature(float kernel) => Math.Max(2 - (2.0 * kernel), SmallestCurvature);

    // How fast the objective falls as a weight rises, and rises as it falls. They differ where |w| has its kink.
    private double RaiseGain(int i) =>
        _weights[i] >= cost ? double.NegativeInfinity : _residuals[i] + (_weights[i] < 0 ? epsilon : -epsilon);

    private double LowerLoss(int i) =>
        _weights[i] <= -cost ? double.PositiveInfinity : _residuals[i] + (_weights[i] > 0 ? -epsilon : epsilon);

    private int BestToRaise()
    {
        int best = 0;
        double most = double.NegativeInfinity;
        for (int i = 0; i < _weights.Length; i++)
        {
            double gain = RaiseGain(i);
            if (gain > most)
            {
                best = i;
                most = gain;
            }
        }

        return best;
    }

    private (int Index, double LowestLoss) BestToLower(double raiseGain, float[] upKernel)
    {
        int best = 0;
        double most = 0;
        double lowest = double.PositiveInfinity;
        for (int i = 0; i < _weights.Length; i++)
        {
            double loss = LowerLoss(i);
            if (loss < lowest)
            {
                lowest = loss;
            }

            if (loss < raiseGain && (raiseGain - loss) * (raiseGain - loss) / Curvature(upKernel[i]) is var gain && gain > most)
            {
                best = i;
                most = gain;
            }
        }

        return (best, lowest);
    }

    // A step ends at the optimum along the pair, or where either weight meets zero or its bound.
    private void Move(int up, int down, float[] upKernel)
    {
        double upLimit = _weights[up] < 0 ? 0 : cost;
        double downLimit = _weights[down] > 0 ? 0 : -cost;
        double upRoom = upLimit - _weights[up];
        double downRoom = _weights[down] - downLimit;
        double amount = Math.Min((RaiseGain(up) - LowerLoss(down)) / Curvature(upKernel[down]), Math.Min(upRoom, downRoom));
        _weights[up] = amount == upRoom ? upLimit : _weights[up] + amount;
        _weights[down] = amount == downRoom ? downLimit : _weights[down] - amount;
        float[] downKernel = kernelRow(down);
        for (int i = 0; i < _residuals.Length; i++)
        {
            _residuals[i] -= amount * (upKernel[i] - downKernel[i]);
        }
    }
}
