using LoadForecast.Core;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Groups;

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

    internal static string ValueOf(IReadOnlyDictionary<string, string> attributes, string name) =>
        attributes.GetValueOrDefault(name, NoValue);
}
