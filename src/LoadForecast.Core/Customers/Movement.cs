using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Customers;

/// <summary>A customer who was gained or lost.</summary>
/// <param name="Day">The first day in supply, or the last.</param>
/// <param name="AnnualKwh">As stated, or else as its readings give. Null if neither is there.</param>
/// <param name="IsStated">Whether a supply date says so. If not, the meter's readings began or stopped.</param>
public sealed record Movement(string MeterId, DateOnly Day, bool IsGain, double? AnnualKwh, bool IsStated)
{
    /// <param name="readings">The portfolio's first and last day.</param>
    public static IEnumerable<Movement> Of(Meter meter, MeterFigures figures, LocalCalendar calendar, DateInterval readings)
    {
        ReadingFigures read = figures.Cleaned;
        double? annualKwh = meter.AnnualKwh
            ?? (read.Size > 0 ? (float)(read.Size / read.Count * 365 * calendar.StepsPerDay) : null);
        Movement On(LocalDate day, bool isGain, bool isStated) => new(meter.Id, day.ToDateOnly(), isGain, annualKwh, isStated);
        foreach (SupplyPeriod period in meter.Supply.IsDated ? meter.Supply.Periods : [new SupplyPeriod(null, null)])
        {
            if (period.From is { } joined)
            {
                yield return On(joined, isGain: true, isStated: true);
            }
            else if (
                read.Count > 0
                && calendar[read.Steps.First].Date is var first
                && first > readings.Start.PlusDays(Silence.DaysOfGrace)
                && first <= period.Last
            )
            {
                yield return On(first, isGain: true, isStated: false);
            }

            if (period.To is { } left)
            {
                yield return On(left, isGain: false, isStated: true);
            }
            else if (
                !meter.Supply.KnowsEnds
                && figures.HeardUntil is { } heard
                && calendar[heard - 1].Date is var last
                && last >= period.First
                && last < readings.End.PlusDays(-Attendance.DaysUntilLeft)
            )
            {
                yield return On(last, isGain: false, isStated: false);
            }
        }
    }
}
