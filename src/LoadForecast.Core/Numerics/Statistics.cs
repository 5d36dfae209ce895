using System.Numerics.Tensors;

namespace LoadForecast.Core.Numerics;

public static class Statistics
{
    /// <summary>Interpolates between the two nearest values, as NumPy and R do by default.</summary>
    public static double Quantile(IReadOnlyList<double> sorted, double level)
    {
        double at = level * (sorted.Count - 1);
        return double.Lerp(sorted[(int)at], sorted[(int)Math.Ceiling(at)], at % 1);
    }

    /// <summary>Spearman's, with ties at their mean rank. Null if there are under three pairs, or one side never varies.</summary>
    public static double? RankCorrelation(IReadOnlyList<(double X, double Y)> pairs)
    {
        static double[] CentredRanks(double[] values) =>
            [.. values.Select(value => (double)values.Sum(other => value.CompareTo(other)))];

        double[] x = CentredRanks([.. pairs.Select(p => p.X)]);
        double[] y = CentredRanks([.. pairs.Select(p => p.Y)]);
        if (pairs.Count < 3)
        {
            return null;
        }

        double correlation = TensorPrimitives.CosineSimilarity<double>(x, y);
        return double.IsFinite(correlation) ? correlation : null;
    }

    /// <summary>The least-squares slope and its standard error. NaN if there are under three pairs, or X never varies.</summary>
    public static (double Slope, double Error) Slope(IReadOnlyList<(double X, double Y)> pairs)
    {
        if (pairs.Count < 3)
        {
            return (double.NaN, double.NaN);
        }

        double x = pairs.Average(pair => pair.X);
        double y = pairs.Average(pair => pair.Y);
        double spread = pairs.Sum(pair => (pair.X - x) * (pair.X - x));
        double slope = pairs.Sum(pair => (pair.X - x) * (pair.Y - y)) / spread;
        double left = pairs.Sum(pair => double.Pow(pair.Y - y - (slope * (pair.X - x)), 2));
        return (slope, Math.Sqrt(left / (pairs.Count - 2) / spread));
    }
}
