using System.Numerics.Tensors;

namespace LoadForecast.Forecasting.Groups;

public static class Dbscan
{
    public const int Outlier = -1;

    /// <summary>Each point's cluster, numbered from 0 in the order found, or <see cref="Outlier"/>. Distance is Euclidean.</summary>
    /// <param name="minSamples">How many points, itself included, lie within <paramref name="eps"/> of a core point.</param>
    public static int[] Cluster(IReadOnlyList<double[]> points, double eps, int minSamples)
    {
        int[][] neighbours =
        [
            .. points.Select(point =>
                Enumerable.Range(0, points.Count).Where(j => TensorPrimitives.Distance<double>(point, points[j]) <= eps).ToArray()
            ),
        ];
        int[] labels = [.. points.Select(_ => Outlier)];
        int clusters = 0;
        for (int start = 0; start < points.Count; start++)
        {
            if (labels[start] != Outlier || neighbours[start].Length < minSamples)
            {
                continue;
            }

            labels[start] = clusters;
            Stack<int> reached = new([start]);
            while (reached.TryPop(out int point))
            {
                if (neighbours[point].Length >= minSamples)
                {
                    foreach (int neighbour in neighbours[point].Where(j => labels[j] == Outlier))
                    {
                        labels[neighbour] = clusters;
                        reached.Push(neighbour);
                    }
                }
            }

            clusters++;
        }

        return labels;
    }
}
