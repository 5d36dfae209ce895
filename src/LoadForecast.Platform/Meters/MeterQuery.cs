using System.Linq.Expressions;
using LoadForecast.Core.Quality;

namespace LoadForecast.Platform.Meters;

public enum MeterOrder
{
    Meter,
    Energy,
    Peak,
    Completeness,
    Outliers,
    Last,
    Solar,
}

public enum MeterFilter
{
    All,
    Patchy,
    Silent,
    Solar,
}

/// <summary>Which meters to list, and in what order.</summary>
/// <param name="Search">A part of an id or of an attribute's value, in any case.</param>
public sealed record MeterQuery(string Search = "", MeterOrder Order = default, bool Descending = false, int Page = 1)
{
    public MeterFilter Filter { get; init; }

    public FindingKind? Finding { get; init; }

    internal IQueryable<MeterSummary> Matching(IQueryable<MeterSummary> meters)
    {
        string search = Search.Trim().ToUpperInvariant();
        int bit = Finding is { } kind ? MeterSummary.BitOf(kind) : 0;
        meters = meters.Where(meter => meter.SearchText.Contains(search) && (meter.FindingBits & bit) == bit);
        return Filter switch
        {
            MeterFilter.Patchy => meters.Where(meter => meter.Completeness < MeterSummary.FairCompleteness),
            MeterFilter.Silent => meters.Where(meter => meter.IsSilent),
            MeterFilter.Solar => meters.Where(meter => meter.SolarKw != null),
            _ => meters,
        };
    }

    internal IQueryable<MeterSummary> Sorted(IQueryable<MeterSummary> meters)
    {
        // Ties go by id, so that no meter is on two pages.
        IQueryable<MeterSummary> By<T>(Expression<Func<MeterSummary, T>> key) =>
            (Descending ? meters.OrderByDescending(key) : meters.OrderBy(key)).ThenBy(meter => meter.Position);

        return Order switch
        {
            MeterOrder.Energy => By(meter => meter.DailyKwh ?? 0),
            MeterOrder.Peak => By(meter => meter.PeakKw ?? 0),
            MeterOrder.Completeness => By(meter => meter.Completeness),
            MeterOrder.Outliers => By(meter => meter.OutlierShare ?? 1),
            MeterOrder.Last => By(meter => meter.LastDay),
            MeterOrder.Solar => By(meter => meter.SolarKw ?? 0),
            _ => By(meter => meter.Position),
        };
    }
}
