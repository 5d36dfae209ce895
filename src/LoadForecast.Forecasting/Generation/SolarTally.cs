using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Forecasting.Generation;

/// <summary>Counts the customers' solar panels at the end of each month, one meter at a time.</summary>
public sealed class SolarTally(LocalCalendar calendar, DateInterval readings)
{
    private const int MostMonths = 36;

    private readonly MonthOfSolar[] _months =
    [
        .. readings
            .Select(day => new DateOnly(day.Year, day.Month, 1))
            .Distinct()
            .TakeLast(MostMonths)
            .Select(month => new MonthOfSolar(month, 0, 0)),
    ];

    /// <summary>Empty if no panels were ever found.</summary>
    public IReadOnlyList<MonthOfSolar> Months => _months.Any(month => month.Meters > 0) ? _months : [];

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
}
