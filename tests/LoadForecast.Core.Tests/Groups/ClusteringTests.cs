using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Groups;

namespace LoadForecast.Core.Tests.Groups;

public class ClusteringTests
{
    private static readonly double[][] Points = Reference.Get<double[][]>("kmeans", "points");

    [Fact]
    public void K_means_finds_the_same_clusters_as_scikit_learn()
    {
        int[] expected = Reference.Get<int[]>("kmeans", "labels");

        Clustering found = KMeans.Cluster(Points, 4, seed: 1);

        Assert.Equal(
            expected.Select(label => Array.IndexOf(expected, label)),
            found.Labels.Select(label => Array.IndexOf(found.Labels, label))
        );
        Assert.Equal(Reference.Get<double>("kmeans", "inertia"), found.Inertia, 1e-9);
        Assert.Equal(Reference.Get<double>("kmeans", "silhouette"), KMeans.Silhouette(Points, found.Labels), 1e-9);
    }

    [Fact]
    public void The_silhouette_picks_the_same_K_as_scikit_learn() =>
        Assert.Equal(Reference.Get<int>("kmeans", "best_k"), KMeans.ClusterBySilhouette(Points, seed: 1).Centres.Length);

    [Fact]
    public void An_outlier_gets_a_companion_rather_than_a_cluster_of_its_own() =>
        Assert.Equal(
            [2, 4],
            KMeans
                .Cluster(
                    [
                        [0],
                        [1],
                        [2],
                        [3],
                        [4],
                        [1000],
                    ],
                    2,
                    seed: 1
                )
                .Labels.CountBy(label => label)
                .Select(size => size.Value)
                .Order()
        );

    [Fact]
    public void Identical_points_make_one_cluster() =>
        Assert.Single(
            KMeans
                .Cluster(
                    [
                        [1],
                        [1],
                        [1],
                        [1],
                    ],
                    2,
                    seed: 1
                )
                .Centres
        );

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void Dbscan_gives_the_same_labels_as_scikit_learn(int minSamples) =>
        Assert.Equal(
            Reference.Get<int[]>("dbscan", $"labels_{minSamples}"),
            Dbscan.Cluster(Reference.Get<double[][]>("dbscan", "points"), 0.75, minSamples)
        );

    [Fact]
    public void Consistency_counts_the_days_that_resemble_no_other()
    {
        // Days hold about 24 kWh, so eps is about 2.5: a bump of 2 is near an ordinary day, and one of 6 is not. Day 4 is incomplete.
        Dataset data = Synthetic.Hourly(240, ("a", hour => hour switch
                {
                    30 => 3,
                    60 => 7,
                    100 => double.NaN,
                    _ => 1,
                }));

        var consistency = Consistency.Of(data.Histories()[0]);

        Assert.Equal([0, 0, Dbscan.Outlier, 0, 0, 0, 0, 0, 0], consistency.Labels);
        Assert.DoesNotContain(Synthetic.Monday.PlusDays(4), consistency.Days);
        Assert.Equal(1.0 / 9, consistency.OutlierShare);
    }
}
