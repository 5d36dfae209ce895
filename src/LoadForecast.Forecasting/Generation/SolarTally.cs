using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Forecasting.Generation;

/// <summary>Counts the customers' solar panels at the end of each month, one meter at a time.</summary>
/// <param name="includes">Given its first day, whether to count a month.</param>
public sealed class SolarTally(LocalCalendar calendar, DateInterval readings, Func<DateOnly, bool> includes)
{
    private const int MostMonths = 36;

    private readonly MonthOfSolar[] _months =
    [
        .. MonthsOf(readings).Where(includes).Select(month => new MonthOfSolar(month, 0, 0)),
    ];

    public IReadOnlyList<MonthOfSolar> Months => _months;

    /// <summary>The months of several tallies, added up. Empty if no panels were ever found.</summary>
    public static IReadOnlyList<MonthOfSolar> Join(IEnumerable<MonthOfSolar> parts, DateInterval readings)
    {
        ILookup<DateOnly, MonthOfSolar> byMonth = parts.ToLookup(part => part.Month);
        MonthOfSolar[] months =
        [
            .. MonthsOf(readings)
                .Select(month => new MonthOfSolar(
                    month,
                    byMonth[month].Sum(part => part.Meters),
                    byMonth[month].Sum(part => part.Kw)
                )),
        ];
        return months.Any(month => month.Meters > 0) ? months : [];
    }

    /// <summary>Returns its panels at its last reading.</summary>
    public Roof? Add(Meter net)
    {
        var finder = RoofFinder.Of(net, calendar);
        foreach ((int at, MonthOfSolar month) in _months.Index())
        {
            LocalDate last = LocalDate.Min(LocalDate.FromDateOnly(month.Month).With(DateAdjusters.EndOfMonth), readings.End);
            int end = calendar.EndOf(last);
            bool isCustomer =
                net.Supply.Covers(last)
                && !net.Load.Between(end - (Attendance.DaysUntilLeft * calendar.StepsPerDay), end).IsEmpty;
            if (isCustomer && finder.Before(end).Roof is { } roof)
            {
                _months[at] = month with { Meters = month.Meters + 1, Kw = month.Kw + roof.Kw };
            }
        }

        return finder.Before().Roof;
    }

    private static IEnumerable<DateOnly> MonthsOf(DateInterval readings) =>
        readings.Select(day => new DateOnly(day.Year, day.Month, 1)).Distinct().TakeLast(MostMonths);
}
