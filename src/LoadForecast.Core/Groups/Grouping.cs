using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Groups;

public enum GroupingKind
{
    Single,
    Random,
    KMeans,
    Consistency,
    Attribute,
    All,
}

/// <summary>Meters that share a model.</summary>
/// <param name="Centre">For a k-means cluster, its mean profile.</param>
/// <param name="OutlierShareUpTo">For a consistency band, the largest share of outlier days in it.</param>
public sealed record MeterGroup(
    string Name,
    IReadOnlyList<string> Meters,
    double[]? Centre = null,
    double? OutlierShareUpTo = null
);

/// <summary>A division of meters into groups, with what it takes to place a meter that arrives later.</summary>
public sealed record Grouping(
    GroupingKind Kind,
    IReadOnlyList<MeterGroup> Groups,
    ProfileKind Profile = default,
    string Attribute = ""
)
{
    private const string NoValue = "(none)";

    public static Grouping OfAll(IEnumerable<MeterHistory> meters) => new(GroupingKind.All, [new MeterGroup("all", Ids(meters))]);

    public static Grouping Of(IReadOnlyList<MeterHistory> meters, ModelOptions options, int seed)
    {
        GroupingKind kind = options.Choice<GroupingKind>(CommonOptions.Grouping);
        return kind switch
        {
            _ when meters.Count == 0 => new Grouping(kind, []),
            GroupingKind.Single => new Grouping(kind, [.. meters.Select(meter => new MeterGroup(meter.Id, [meter.Id]))]),
            GroupingKind.Random => RandomPools(meters, options.Integer(CommonOptions.PoolSize), seed),
            GroupingKind.KMeans => Clusters(meters, options, seed),
            GroupingKind.Consistency => Bands(meters, options.Integer(CommonOptions.Bands)),
            GroupingKind.Attribute => ByAttribute(meters, options.Text(CommonOptions.Attribute)),
            _ => OfAll(meters),
        };
    }

    /// <summary>The index of the group that a meter from outside this grouping joins, or null if no group can take it.</summary>
    public int? Place(MeterHistory meter) =>
        Kind switch
        {
            _ when Groups.Count == 0 => null,
            GroupingKind.Single => null,
            GroupingKind.Random => Seeds.For(0, meter.Id) % Groups.Count,
            GroupingKind.KMeans => KMeans.Nearest([.. Groups.Select(group => group.Centre!)], LoadProfile.Of(meter, Profile)),
            GroupingKind.Consistency => BandOf(Consistency.Of(meter).OutlierShare),
            GroupingKind.Attribute => Groups
                .Index()
                .MaxBy(g => (g.Item.Name == ValueOf(meter, Attribute), g.Item.Meters.Count))
                .Index,
            _ => 0,
        };

    private int BandOf(double outlierShare) =>
        Math.Min(Groups.Count(band => band.OutlierShareUpTo < outlierShare), Groups.Count - 1);

    // Meters are dealt out like cards, so that no pool is a small remainder.
    private static Grouping RandomPools(IReadOnlyList<MeterHistory> meters, int size, int seed)
    {
        MeterHistory[] shuffled = [.. meters];
        new Random(seed).Shuffle(shuffled);
        int pools = Math.Max(1, (int)Math.Round((double)meters.Count / size, MidpointRounding.AwayFromZero));
        pools = Math.Min(pools, Math.Max(1, meters.Count / 2));
        return new Grouping(
            GroupingKind.Random,
            [
                .. shuffled
                    .Index()
                    .GroupBy(m => m.Index % pools, m => m.Item)
                    .Select(pool => new MeterGroup($"pool {pool.Key + 1}", Ids(pool))),
            ]
        );
    }

    private static Grouping Clusters(IReadOnlyList<MeterHistory> meters, ModelOptions options, int seed)
    {
        ProfileKind kind = options.Choice<ProfileKind>(CommonOptions.ClusterOn);
        double[][] profiles = [.. meters.Select(meter => LoadProfile.Of(meter, kind))];
        Clustering found = options.IsAuto(CommonOptions.Clusters)
            ? KMeans.ClusterBySilhouette(profiles, seed)
            : KMeans.Cluster(profiles, options.Integer(CommonOptions.Clusters), seed);
        return new Grouping(
            GroupingKind.KMeans,
            [
                .. found.Centres.Select(
                    (centre, c) => new MeterGroup($"cluster {c + 1}", Ids(meters.Where((_, i) => found.Labels[i] == c)), centre)
                ),
            ],
            kind
        );
    }

    // Bands hold equal numbers of meters, except that meters with the same share stay together.
    private static Grouping Bands(IReadOnlyList<MeterHistory> meters, int bands)
    {
        (MeterHistory Meter, double Share)[] ranked =
        [
            .. meters.Select(meter => (meter, Share: Consistency.Of(meter).OutlierShare)).OrderBy(m => m.Share),
        ];
        double[] limits = [.. Enumerable.Range(1, bands).Select(band => ranked[((band * ranked.Length) - 1) / bands].Share)];
        return new Grouping(
            GroupingKind.Consistency,
            [
                .. ranked
                    .GroupBy(m => limits.First(limit => m.Share <= limit), m => m.Meter)
                    .Select(band => new MeterGroup(
                        $"up to {band.Key * 100:0.#}% outlier days",
                        Ids(band),
                        OutlierShareUpTo: band.Key
                    )),
            ]
        );
    }

    private static Grouping ByAttribute(IReadOnlyList<MeterHistory> meters, string attribute)
    {
        string[] known = [.. meters.SelectMany(meter => meter.Attributes.Keys).Distinct().Order(StringComparer.Ordinal)];
        if (!known.Contains(attribute))
        {
            throw new InputException(
                known.Length == 0
                    ? "grouping=attribute needs meter attributes, and the meters have none. Supply a file with meter_id and a column per attribute."
                    : $"No meter has the attribute {InputException.Quote(attribute)}. Set the option attribute to one of {InputException.Printable(string.Join(", ", known))}."
            );
        }

        return new Grouping(
            GroupingKind.Attribute,
            [.. meters.GroupBy(meter => ValueOf(meter, attribute)).Select(group => new MeterGroup(group.Key, Ids(group)))],
            Attribute: attribute
        );
    }

    private static string ValueOf(MeterHistory meter, string attribute) => meter.Attributes.GetValueOrDefault(attribute, NoValue);

    private static string[] Ids(IEnumerable<MeterHistory> meters) =>
        [.. meters.Select(meter => meter.Id).Order(StringComparer.Ordinal)];
}
