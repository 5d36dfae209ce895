using NodaTime;

namespace LoadForecast.Core.Customers;

/// <summary>Local days on which a meter is the retailer's customer. Both ends are included, and one that is null is open.</summary>
public readonly record struct SupplyPeriod(LocalDate? From, LocalDate? To)
{
    public LocalDate First => From ?? LocalDate.MinIsoValue;

    public LocalDate Last => To ?? LocalDate.MaxIsoValue;

    public bool Covers(LocalDate day) => First <= day && day <= Last;

    public bool Overlaps(SupplyPeriod other) => First <= other.Last && other.First <= Last;
}
