using LoadForecast.Core.Customers;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Totals;

/// <summary>
/// What the customers in supply drew, for a total's bands and its reconciliation to learn from. A missing reading would pass for
/// an error of the forecast, so it counts as the forecast would count it. No value depends on a later reading.
/// </summary>
/// <param name="Filled">What stands in for the gaps.</param>
/// <param name="Unread">The customers without readings to fill a gap from.</param>
public sealed record BookLoad(Series Read, Series Filled, IReadOnlyList<Loan> Unread)
{
    internal static BookLoad Join(IReadOnlyList<BookLoad> parts) =>
        new(
            Series.Sum(parts.Select(part => part.Read)),
            Series.Sum(parts.Select(part => part.Filled)),
            [.. parts.SelectMany(part => part.Unread)]
        );

    /// <param name="attendanceAt">Gives the attendance at the start of a day.</param>
    internal static BookLoad Of(IEnumerable<Meter> meters, Dataset data, TrainingPlan plan, Func<int, Attendance> attendanceAt)
    {
        SeriesSum read = new();
        SeriesSum filled = new();
        var unread = new LoanTally();
        LocalCalendar calendar = data.Calendar;
        foreach (Meter meter in meters)
        {
            // The holdout's totals hold only the trained meters, and its last days are learnt from after training.
            int countsFrom = Math.Max(data.First, plan.Largest.ContainsKey(meter.Id) ? data.First : plan.Cutoff);
            foreach (StepRange supplied in meter.Supply.Steps(new StepRange(countsFrom, data.End), calendar))
            {
                read.Add(meter.Load.Between(supplied.First, supplied.End));
                foreach (StepRange gap in Gaps(meter, data.End))
                {
                    foreach (StepRange steps in ByDay(gap, supplied, calendar))
                    {
                        (float chance, bool isUnread) = StandingOf(
                            meter,
                            calendar[steps.First].DayStart,
                            gap.First,
                            attendanceAt
                        );
                        var zeros = new Series(steps.First, new float[chance > 0 ? steps.End - steps.First : 0]);
                        if (isUnread)
                        {
                            unread.Add(Joiners.NeedOf(meter, plan, calendar), chance, zeros);
                        }
                        else
                        {
                            filled.Add(zeros.Map((step, _) => SameTime.InGap(meter.Load, calendar, step, gap.First)), chance);
                        }
                    }
                }
            }
        }

        return new BookLoad(read.Total(), filled.Total(), unread.Loans());
    }

    /// <summary>It has a value wherever a customer has a reading.</summary>
    /// <param name="shapes">Of the readings.</param>
    internal Series Whole(SegmentShapes shapes) => Series.Sum([Read, Filled, Loan.Sum(Unread, shapes)]).Where(Read);

    // A contract makes a customer even before the first reading.
    private static IEnumerable<StepRange> Gaps(Meter meter, int end) =>
        meter.IsContracted
            ? meter.Load.Gaps(end).Prepend(new StepRange(int.MinValue, meter.Load.IsEmpty ? end : meter.Load.First))
            : meter.Load.Gaps(end);

    private static IEnumerable<StepRange> ByDay(StepRange gap, StepRange within, LocalCalendar calendar)
    {
        for (int first = Math.Max(gap.First, within.First), end = Math.Min(gap.End, within.End), next; first < end; first = next)
        {
            // A day and a half after a midnight lies in the next day, however long the two are.
            next = Math.Min(end, calendar[calendar[first].DayStart + (3 * calendar.StepsPerDay / 2)].DayStart);
            yield return new StepRange(first, next);
        }
    }

    private static (float Chance, bool IsUnread) StandingOf(
        Meter meter,
        int dayStart,
        int gapStart,
        Func<int, Attendance> attendanceAt
    )
    {
        bool hasReadings = gapStart != int.MinValue;
        if (!hasReadings || dayStart <= gapStart)
        {
            return (1, !hasReadings);
        }

        Attendance attendance = attendanceAt(dayStart);
        return (attendance.ChanceOf(meter), attendance.SilentDays(meter) > Attendance.DaysUntilLeft);
    }
}
