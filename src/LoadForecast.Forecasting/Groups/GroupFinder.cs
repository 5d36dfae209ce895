using LoadForecast.Core;

namespace LoadForecast.Forecasting.Groups;

/// <summary>Divides meters into groups by a rule.</summary>
public static class GroupFinder
{
    public static Grouping Find(IReadOnlyList<MeterTraits> meters, GroupingRule rule, int seed) =>
        rule.Kind switch
        {
            _ when meters.Count == 0 => new Grouping(rule.Kind, []),
            GroupingKind.Single => new Grouping(rule.Kind, [.. meters.Select(meter => new MeterGroup(meter.Id, [meter.Id]))]),
            GroupingKind.Random => RandomPools(meters, rule.Size!.Value, seed),
            GroupingKind.KMeans => Clusters(meters, rule, seed),
            GroupingKind.Consistency => Bands(meters, rule.Size!.Value),
            GroupingKind.Attribute => ByAttribute(meters, rule.Attribute),
            _ => new Grouping(GroupingKind.All, [new MeterGroup("all", Ids(meters))]),
        };

    // Meters are dealt out like cards, so that no pool is a small remainder.
    private static Grouping RandomPools(IReadOnlyList<MeterTraits> meters, int size, int seed)
    {
        MeterTraits[] shuffled = [.. meters];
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

    private static Grouping Clusters(IReadOnlyList<MeterTraits> meters, GroupingRule rule, int seed)
    {
        double[][] profiles = [.. meters.Select(meter => LoadProfile.As(rule.Profile, meter.Profile))];
        Clustering found = rule.Size is { } k ? KMeans.Cluster(profiles, k, seed) : KMeans.ClusterBySilhouette(profiles, seed);
        return new Grouping(
            GroupingKind.KMeans,
            [
                .. found.Centres.Select(
                    (centre, c) => new MeterGroup($"cluster {c + 1}", Ids(meters.Where((_, i) => found.Labels[i] == c)), centre)
                ),
            ],
            rule.Profile
        );
    }

    // Bands hold equal numbers of meters, except that meters with the same share stay together.
    // Two shares may round to the same figure, so the names are numbered.
    private static Grouping Bands(IReadOnlyList<MeterTraits> meters, int bands)
    {
        (MeterTraits Meter, double Share)[] ranked =
        [
            .. meters.Select(meter => (meter, Share: meter.OutlierShare)).OrderBy(m => m.Share),
        ];
        double[] limits = [.. Enumerable.Range(1, bands).Select(band => ranked[((band * ranked.Length) - 1) / bands].Share)];
        return new Grouping(
            GroupingKind.Consistency,
            [
                .. ranked
                    .GroupBy(m => limits.First(limit => m.Share <= limit), m => m.Meter)
                    .Select(
                        (band, index) =>
                            new MeterGroup(
                                $"band {index + 1}: up to {band.Key * 100:0.#}% outlier days",
                                Ids(band),
                                OutlierShareUpTo: band.Key
                            )
                    ),
            ]
        );
    }

    private static Grouping ByAttribute(IReadOnlyList<MeterTraits> meters, string attribute)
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
            [
                .. meters
                    .GroupBy(meter => Grouping.ValueOf(meter.Attributes, attribute))
                    .Select(group => new MeterGroup(group.Key, Ids(group))),
            ],
            Attribute: attribute
        );
    }

    private static string[] Ids(IEnumerable<MeterTraits> meters) =>
        [.. meters.Select(meter => meter.Id).Order(StringComparer.Ordinal)];
}
