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

    private static readonly StoredFormat Format = new("assignment of meters to groups", "LFGR", 1);

    public static Grouping OfAll(IEnumerable<MeterHistory> meters) =>
        Of([.. meters.Select(meter => MeterTraits.For(GroupingKind.All, meter))], new GroupingRule(GroupingKind.All), seed: 0);

    public static Grouping Of(IReadOnlyList<MeterHistory> meters, ModelOptions options, int seed)
    {
        var rule = GroupingRule.Of(options);
        return Of([.. meters.Select(meter => MeterTraits.For(rule.Kind, meter))], rule, seed);
    }

    public static Grouping Of(IReadOnlyList<MeterTraits> meters, GroupingRule rule, int seed) =>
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

    public static Grouping Load(byte[] bytes) => Format.ReadJson<Grouping>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>The same groups for other meters. Each keeps its group, a stranger is placed, and groups left empty go.</summary>
    public Grouping AppliedTo(IReadOnlyList<MeterHistory> meters)
    {
        Grouping filled = this with { Groups = [.. Groups.Where(group => group.Meters.Count > 0)] };
        Dictionary<string, int> assigned = filled
            .Groups.SelectMany((group, index) => group.Meters.Select(id => (id, index)))
            .ToDictionary();
        ILookup<int?, string> members = meters.ToLookup(
            meter => assigned.TryGetValue(meter.Id, out int index) ? index : filled.Place(meter),
            meter => meter.Id
        );
        return this with
        {
            Groups =
            [
                .. filled
                    .Groups.Select((group, index) => group with { Meters = [.. members[index].Order(StringComparer.Ordinal)] })
                    .Where(group => group.Meters.Count > 0),
            ],
        };
    }

    public Grouping Without(string meterId) =>
        this with
        {
            Groups = [.. Groups.Select(group => group with { Meters = [.. group.Meters.Where(id => id != meterId)] })],
        };

    /// <summary>With a meter in another group, or this same object if it is there already. An emptied group stays, so the move can be undone.</summary>
    public Grouping Move(string meterId, string groupName)
    {
        MeterGroup source = Groups.FirstOrDefault(group => group.Meters.Contains(meterId))
            ?? throw new InputException($"This grouping has no meter {InputException.Quote(meterId)}. Choose one from its list.");
        MeterGroup target = Groups.FirstOrDefault(group => group.Name == groupName)
            ?? throw new InputException(
                $"This grouping has no group {InputException.Quote(groupName)}. Choose one from its list."
            );
        MeterGroup Changed(MeterGroup group) =>
            group == source ? group with { Meters = [.. group.Meters.Where(id => id != meterId)] }
            : group == target ? group with { Meters = [.. group.Meters.Append(meterId).Order(StringComparer.Ordinal)] }
            : group;
        return source == target ? this : this with { Groups = [.. Groups.Select(Changed)] };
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
                .MaxBy(g => (g.Item.Name == ValueOf(meter.Attributes, Attribute), g.Item.Meters.Count))
                .Index,
            _ => 0,
        };

    private int BandOf(double outlierShare) =>
        Math.Min(Groups.Count(band => band.OutlierShareUpTo < outlierShare), Groups.Count - 1);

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
                    .Select(band => new MeterGroup(
                        $"up to {band.Key * 100:0.#}% outlier days",
                        Ids(band),
                        OutlierShareUpTo: band.Key
                    )),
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
                    .GroupBy(meter => ValueOf(meter.Attributes, attribute))
                    .Select(group => new MeterGroup(group.Key, Ids(group))),
            ],
            Attribute: attribute
        );
    }

    private static string ValueOf(IReadOnlyDictionary<string, string> attributes, string name) =>
        attributes.GetValueOrDefault(name, NoValue);

    private static string[] Ids(IEnumerable<MeterTraits> meters) =>
        [.. meters.Select(meter => meter.Id).Order(StringComparer.Ordinal)];
}
