namespace LoadForecast.Forecasting.Outlooks;

public enum PeriodKind
{
    Month,
    Quarter,
    Year,

    /// <summary>All the months of the outlook.</summary>
    Whole,
}

/// <summary>What one scenario expects of one period.</summary>
/// <param name="Segment">Null for the whole book.</param>
/// <param name="Period">Such as 2027-03, 2027-Q1 or 2027. A quarter or year at either end holds only the outlook's months.</param>
/// <param name="Customers">The mean number that is expected.</param>
/// <param name="BookKwh">What those customers use in a year like the last.</param>
/// <param name="ContractedKwh">The energy that is expected of present contracts alone, without renewal or growth.</param>
/// <param name="PeakKwh">The energy in the peak hours.</param>
/// <param name="MaxKw">The mean power of its highest interval.</param>
public sealed record PeriodFigures(
    string Scenario,
    string? Segment,
    PeriodKind Kind,
    string Period,
    DateOnly FirstDay,
    DateOnly LastDay,
    double Hours,
    double PeakHours,
    double Customers,
    double BookKwh,
    double ContractedKwh,
    Spread Kwh,
    Spread PeakKwh,
    Spread OffPeakKwh,
    Spread MaxKw
)
{
    /// <summary>Whether it lacks some months of its quarter or year.</summary>
    public bool IsPartial() =>
        Kind switch
        {
            PeriodKind.Quarter => 3,
            PeriodKind.Year => 12,
            _ => 0,
        }
            is > 0
                and var months
        && FirstDay.AddMonths(months) > LastDay.AddDays(1);
}
