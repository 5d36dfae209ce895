using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>A programme's window on one day.</summary>
public sealed record WindowDay(LocalDate Date, EventSpan Window, int DayStart, int DayEnd, int StepsPerHour)
{
    public static WindowDay On(LocalDate date, ClockWindow window, LocalCalendar calendar) =>
        new(
            date,
            EventTime.OnDay(date, window, calendar.Zone).On(calendar.Grid),
            calendar.StartOf(date),
            calendar.EndOf(date),
            60 / calendar.Grid.Minutes
        );

    /// <summary>The mean power in the window. NaN if a reading is missing.</summary>
    public float Kw(Series load) => Sum(load, Window.First, Window.End) * StepsPerHour / Window.Length;

    /// <summary>The power in the day's quietest hour, which is taken to be always on. Export counts as none.</summary>
    public float BaseKw(Series load)
    {
        float least = Kw(load);
        for (int hour = DayStart; hour + StepsPerHour <= DayEnd; hour += StepsPerHour)
        {
            least = float.MinNumber(least, Sum(load, hour, hour + StepsPerHour));
        }

        return Math.Max(least, 0);
    }

    /// <summary>The load in the window that lies above the base. NaN if a reading in the window is missing.</summary>
    public float FlexibleKw(Series load) => Math.Max(Kw(load) - BaseKw(load), 0);

    private static float Sum(Series load, int first, int end)
    {
        float sum = 0;
        for (int step = first; step < end; step++)
        {
            sum += load[step];
        }

        return sum;
    }
}
