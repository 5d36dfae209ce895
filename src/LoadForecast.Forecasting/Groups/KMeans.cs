using System.Numerics.Tensors;

namespace LoadForecast.Forecasting.Groups;

/// <param name="Inertia">The sum of squared distances from points to their centres.</param>
public sealed record Clustering(int[] Labels, double[][] Centres, double Inertia);

/// <summary>k-means as Han uses it: the best of 25 k-means++ starts, with no cluster of one.</summary>
public static class KMeans
{
    private const int Starts = 25;
    private const int MostIterations = 100;
    private const int MostClustersTried = 10;
    private const int SilhouetteSample = 2000;

    /// <summary>Makes fewer than <paramref name="k"/> clusters if there are not two distinct points for each.</summary>
    public static Clustering Cluster(double[][] points, int k, int seed)
    {
        var random = new Random(seed);
        k = Math.Clamp(k, 1, Math.Max(1, points.Length / 2));
        return Enumerable
            .Range(0, Starts)
            .Select(_ => Refine(points, SpreadCentres(points, k, random)))
            .MinBy(result => result.Inertia)!;
    }

    public static Clustering ClusterBySilhouette(double[][] points, int seed) =>
        CountsTried(points.Length).Select(k => Cluster(points, k, seed)).MaxBy(result => Silhouette(points, result.Labels))
        ?? Cluster(points, 1, seed);

    /// <summary>The numbers of clusters among which the silhouette chooses.</summary>
    public static IEnumerable<int> CountsTried(int points) =>
        Enumerable.Range(1, Math.Min(MostClustersTried, points / 2)).Skip(1);

    /// <summary>The mean silhouette, from -1 to 1. Large sets are thinned evenly, because the cost is quadratic.</summary>
    public static double Silhouette(double[][] points, int[] labels)
    {
        int stride = ((points.Length - 1) / SilhouetteSample) + 1;
        int[] sample = [.. Enumerable.Range(0, points.Length).Where(i => i % stride == 0)];
        return sample.Average(i =>
        {
            Dictionary<int, double> distances = sample
                .Where(j => j != i)
                .GroupBy(j => labels[j], j => TensorPrimitives.Distance<double>(points[i], points[j]))
                .ToDictionary(cluster => cluster.Key, cluster => cluster.Average());
            if (!distances.Remove(labels[i], out double own) || distances.Count == 0)
            {
                return 0;
            }

            double other = distances.Values.Min();
            return own == other ? 0 : (other - own) / Math.Max(own, other);
        });
    }

    public static int Nearest(IReadOnlyList<double[]> centres, double[] point)
    {
        int nearest = 0;
        double least = double.PositiveInfinity;
        for (int c = 0; c < centres.Count; c++)
        {
            double distance = SquaredDistance(centres[c], point);
            if (distance < least)
            {
                nearest = c;
                least = distance;
            }
        }

        return nearest;
    }

    // k-means++: each further centre is drawn in proportion to the squared distance from those already chosen.
    private static double[][] SpreadCentres(double[][] points, int k, Random random)
    {
        List<double[]> centres = [points[random.Next(points.Length)]];
        double[] distances = [.. points.Select(point => SquaredDistance(point, centres[0]))];
        while (centres.Count < k && distances.Sum() > 0)
        {
            double left = random.NextDouble() * distances.Sum();
            int chosen = 0;
            while (chosen < points.Length - 1 && (left -= distances[chosen]) >= 0)
            {
                chosen++;
            }

            centres.Add(points[chosen]);
            distances = [.. points.Select((point, i) => Math.Min(distances[i], SquaredDistance(point, points[chosen])))];
        }

        return [.. centres];
    }

    private static Clustering Refine(double[][] points, double[][] centres)
    {
        int[] labels = [];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            int[] next = [.. points.Select(point => Nearest(centres, point))];
            FillSmallClusters(points, centres, next);
            if (next.AsSpan().SequenceEqual(labels))
            {
                break;
            }

            labels = next;
            centres = [.. centres.Select((_, c) => Centre([.. points.Where((_, i) => next[i] == c)]))];
        }

        return new Clustering(labels, centres, points.Select((point, i) => SquaredDistance(point, centres[labels[i]])).Sum());
    }

    // A cluster short of two points takes those that cost least to move from clusters that can spare them.
    private static void FillSmallClusters(double[][] points, double[][] centres, int[] labels)
    {
        int[] sizes = [.. centres.Select((_, c) => labels.AsSpan().Count(c))];
        for (int c = 0; c < centres.Length && centres.Length > 1; c++)
        {
            for (; sizes[c] < 2; sizes[c]++)
            {
                int moved = Enumerable
                    .Range(0, points.Length)
                    .Where(i => sizes[labels[i]] > 2)
                    .MinBy(i => SquaredDistance(points[i], centres[c]) - SquaredDistance(points[i], centres[labels[i]]));
                sizes[labels[moved]]--;
                labels[moved] = c;
            }
        }
    }

    internal static double[] Centre(double[][] members)
    {
        var centre = new double[members[0].Length];
        foreach (double[] member in members)
        {
            TensorPrimitives.Add<double>(centre, member, centre);
        }

        TensorPrimitives.Divide(centre, members.Length, centre);
        return centre;
    }

    private static double SquaredDistance(double[] a, double[] b)
    {
        double distance = TensorPrimitives.Distance<double>(a, b);
        return distance * distance;
    }
}
