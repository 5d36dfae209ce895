using System.Numerics.Tensors;

namespace LoadForecast.Forecasting.Groups;

public static class Dbscan
{
    public const int Outlier = -1;

    /// <summary>Each point's cluster, numbered from 0 in the order found, or <see cref="Outlier"/>. Distance is Euclidean.</summary>
    /// <param name="minSamples">How many points, itself included, lie within <paramref name="eps"/> of a core point.</param>
    public static int[] Cluster(IReadOnlyList<double[]> points, double eps, int minSamples)
    {
        List<int>[] neighbours = [.. points.Select((_, i) => new List<int> { i })];
        for (int i = 0; i < points.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (TensorPrimitives.Distance<double>(points[i], points[j]) <= eps)
                {
                    neighbours[i].Add(j);
                    neighbours[j].Add(i);
                }
            }
        }

        int[] labels = [.. points.Select(_ => Outlier)];
        int clusters = 0;
        for (int start = 0; start < points.Count; start++)
        {
            if (labels[start] != Outlier || neighbours[start].Count < minSamples)
            {
                continue;
            }

            labels[start] = clusters;
            Stack<int> reached = new([start]);
            while (reached.TryPop(out int point))
            {
                if (neighbours[point].Count >= minSamples)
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
