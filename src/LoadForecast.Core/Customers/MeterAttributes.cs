using System.Globalization;

namespace LoadForecast.Core.Customers;

/// <summary>The attributes that tell of a meter's contract, and how a newer statement of a meter's attributes joins an older one.</summary>
public static class MeterAttributes
{
    public const string AnnualKwh = "annual_kwh";
    public const string Segment = "segment";

    /// <summary>With this, the supply periods and annual use beside it take the place of all earlier ones. It is not kept.</summary>
    public const string ReplacesSupply = "supply_replace";

    public static IReadOnlyList<string> OfContract { get; } = [Supply.FromAttribute, Supply.ToAttribute, AnnualKwh];

    public static float? AnnualKwhIn(IReadOnlyDictionary<string, string> attributes) =>
        float.TryParse(attributes.GetValueOrDefault(AnnualKwh), NumberStyles.Float, CultureInfo.InvariantCulture, out float kwh)
        && kwh > 0
        && float.IsFinite(kwh)
            ? kwh
            : null;

    /// <summary>A newer value wins, but supply periods add up as <see cref="Supply.ChangedBy"/> says.</summary>
    public static Dictionary<string, string> Merge(
        IReadOnlyDictionary<string, string> older,
        IReadOnlyDictionary<string, string> newer
    )
    {
        if (newer.ContainsKey(ReplacesSupply))
        {
            older = older.ExceptBy(OfContract, pair => pair.Key).ToDictionary();
        }

        Supply supply = Supply.In(older).ChangedBy(Supply.In(newer));
        return supply
            .ToAttributes()
            .Concat(
                newer.Concat(older).Where(pair => !supply.IsDated || pair.Key is not (Supply.FromAttribute or Supply.ToAttribute))
            )
            .DistinctBy(pair => pair.Key)
            .Where(pair => pair.Key != ReplacesSupply)
            .ToDictionary();
    }
}
