using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Paths;

/// <summary>
/// Where a load's level may go from fortnight to fortnight. It is a Gaussian process: a trend, a drift that lasts, and swings that
/// fade within months. The load's own past sizes the drift and the swings, and usual values do while that past is short.
/// </summary>
internal sealed class LevelPaths
{
    private const int DaysPerBlock = 14;
    private const int MostBlocks = 130;
    private const double BlocksPerYear = Lenders.DaysPerYear / DaysPerBlock;

    // Standard deviations as shares of the load: of a year's trend, of a year's drift, and of a swing.
    private const double Trend = 0.01,
        UsualDrift = 0.035,
        UsualSwing = 0.012;

    // How far loads differ from those two, as standard deviations of their logarithms.
    private const double DriftsDiffer = 0.45,
        SwingsDiffer = 1;

    // A swing fades in so many fortnights. Beside it, each fortnight has an error of its own, with so many times its variance.
    private const double BlocksOfSwing = 3,
        OwnError = 1.2;

    // The share of the variance of their levels that a portfolio's segments have in common.
    private const float Shared = 0.5f;

    private static readonly double[] Factors = [.. Enumerable.Range(-2, 9).Select(power => Math.Pow(1.6, power))];

    // By block from the last that is known, and then by path.
    private readonly float[][] _levels;
    private readonly int _end;
    private readonly int _stepsPerBlock;

    /// <param name="name">Loads of the same seed have some of their chance in common, and the rest goes by this.</param>
    public LevelPaths(Series departures, int end, int stepsPerDay, int seed, string name)
    {
        _end = departures.End;
        _stepsPerBlock = DaysPerBlock * stepsPerDay;
        (int Block, double Level)[] past =
        [
            .. from block in Enumerable.Sequence(1 - MostBlocks, 0, 1)
            let part = departures.Between(_end + ((block - 1) * _stepsPerBlock), _end + (block * _stepsPerBlock))
            where block == 0 || part.CountMeasured() >= _stepsPerBlock / 4
            select (block, (double)part.Mean()),
        ];
        int[] known = [.. past.Select(each => each.Block)];
        double[] levels = [.. past.Select(each => each.Level - past[^1].Level)];
        (double drift, double swing) = (from lasting in Factors from fading in Factors select (lasting, fading)).MinBy(each =>
            Surprise(Factorise(known, each.lasting, each.fading), levels)
            + Doubt(each.lasting, DriftsDiffer)
            + Doubt(each.fading, SwingsDiffer)
        );

        int ahead = (Math.Max(end - _end, 0) / _stepsPerBlock) + 2;
        double[][] factor = Factorise([.. known, .. Enumerable.Range(1, ahead)], drift, swing);
        double[] shocks = Whiten(factor, levels);

        // The fit has taken part of the swings for seasons and weather, and more of them the fewer years it had.
        float widening = (float)Math.Sqrt(1.5 + (1 / Math.Max(known.Length / BlocksPerYear, 1)));
        Random common = new(Seeds.For(seed, "level"));
        Random own = new(Seeds.For(seed, $"level of {name}"));
        float[][] draws =
        [
            .. Enumerable
                .Range(0, ahead)
                .Select(_ =>
                    Draws
                        .Normal(common, MathF.Sqrt(Shared))
                        .Zip(Draws.Normal(own, MathF.Sqrt(1 - Shared)), (a, b) => widening * (a + b))
                        .ToArray()
                ),
        ];

        float[] LevelsOf(double[] row)
        {
            float[] paths =
            [
                .. Enumerable.Repeat(
                    (float)(past[^1].Level + TensorPrimitives.Dot<double>(row.AsSpan(0, known.Length), shocks)),
                    LoadPaths.Count
                ),
            ];
            for (int block = known.Length; block < row.Length; block++)
            {
                TensorPrimitives.MultiplyAdd(draws[block - known.Length], (float)row[block], paths, paths);
            }

            return paths;
        }

        _levels = [.. factor[(known.Length - 1)..].Select(LevelsOf)];
    }

    public float At(int path, int step)
    {
        // A block's level is that of its middle.
        float block = Math.Max(((float)(step - _end) / _stepsPerBlock) + 0.5f, 1);
        return float.Lerp(
            _levels[(int)block][path],
            _levels[Math.Min((int)block + 1, _levels.Length - 1)][path],
            block - (int)block
        );
    }

    private static double Doubt(double factor, double spread) => Math.Pow(Math.Log(factor) / spread, 2) / 2;

    // The negative logarithm of the likelihood.
    private static double Surprise(double[][] factor, double[] levels) =>
        (TensorPrimitives.SumOfSquares<double>(Whiten(factor, levels)) / 2) + factor.Sum(row => Math.Log(row[^1]));

    private static double[] Whiten(double[][] factor, double[] levels)
    {
        var shocks = new double[levels.Length];
        for (int i = 0; i < shocks.Length; i++)
        {
            shocks[i] = (levels[i] - TensorPrimitives.Dot<double>(factor[i].AsSpan(0, i), shocks.AsSpan(0, i))) / factor[i][i];
        }

        return shocks;
    }

    // The lower Cholesky factor of the blocks' covariance. Its later rows give the future from the past.
    private static double[][] Factorise(int[] blocks, double driftFactor, double swingFactor)
    {
        double drift = Math.Pow(UsualDrift * driftFactor, 2);
        double swing = Math.Pow(UsualSwing * swingFactor, 2);
        double[] fading =
        [
            .. Enumerable
                .Range(0, blocks[^1] - blocks[0] + 1)
                .Select(apart => Math.Exp(-apart / BlocksOfSwing) + (apart == 0 ? OwnError : 0)),
        ];
        var factor = new double[blocks.Length][];
        for (int i = 0; i < blocks.Length; i++)
        {
            double[] row = factor[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                // The 1 leaves the level itself free.
                double covariance =
                    1
                    + (Trend * Trend * blocks[i] * blocks[j] / (BlocksPerYear * BlocksPerYear))
                    + (drift * (blocks[j] - blocks[0]) / BlocksPerYear)
                    + (swing * fading[blocks[i] - blocks[j]]);
                double left = covariance - TensorPrimitives.Dot<double>(row.AsSpan(0, j), factor[j].AsSpan(0, j));
                row[j] = i == j ? Math.Sqrt(left) : left / factor[j][j];
            }
        }

        return factor;
    }
}
