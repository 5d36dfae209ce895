using System.Numerics.Tensors;

namespace LoadForecast.Core.Analysis;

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

        (double[] x, double[] y) = (CentredRanks([.. pairs.Select(p => p.X)]), CentredRanks([.. pairs.Select(p => p.Y)]));
        return pairs.Count >= 3 && TensorPrimitives.CosineSimilarity<double>(x, y) is var r && double.IsFinite(r) ? r : null;
    }
}
