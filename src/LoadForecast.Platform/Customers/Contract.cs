using LoadForecast.Core.Customers;

namespace LoadForecast.Platform.Customers;

/// <summary>What a retailer states of one customer: when it is in supply, and what it uses in a year.</summary>
public sealed record Contract(IReadOnlyList<SupplyPeriod> Periods, float? AnnualKwh)
{
    public bool IsEmpty => Periods is [] && AnnualKwh is null;

    public static Contract In(IReadOnlyDictionary<string, string> attributes) =>
        new(Supply.In(attributes).Periods, MeterAttributes.AnnualKwhIn(attributes));

    public bool SaysTheSameAs(Contract other) => Periods.SequenceEqual(other.Periods) && AnnualKwh == other.AnnualKwh;
}
