using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

public static class SameTime
{
    /// <summary>
    /// The mean reading at the step's clock time over the latest days on which that time came before <paramref name="limit"/>,
    /// or NaN if none of them has one.
    /// </summary>
    public static float Mean(Series load, LocalCalendar calendar, int step, int limit, int days)
    {
        var mean = default(RunningMean);
        int nearest = calendar.DaysBackTo(step, limit);
        for (int back = nearest; back < nearest + days; back++)
        {
            mean.Add(load[calendar.DaysEarlier(step, back)]);
        }

        return (float)mean.Value;
    }

    /// <summary>What stands in for a missing reading: the mean of the week before the gap, which began at <paramref name="gapStart"/>.</summary>
    public static float InGap(Series load, LocalCalendar calendar, int step, int gapStart)
    {
        float usual = Mean(load, calendar, step, gapStart, days: 7);
        return float.IsNaN(usual) ? load[gapStart - 1] : usual;
    }
}
