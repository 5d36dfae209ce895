using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

public static class PortfolioTotal
{
    /// <summary>
    /// The portfolio as one meter, for a model to learn from. A meter's gap would read as a drop in the total, so it is
    /// filled from that meter's last known week, until it counts as having left. No value depends on a later reading,
    /// which makes the series safe to cut anywhere.
    /// </summary>
    public static Meter Of(Dataset data)
    {
        LocalCalendar calendar = data.Calendar;
        var sums = new double[data.End - data.First];
        foreach (Series load in data.Meters.Select(meter => meter.Load))
        {
            for (int step = load.First, known = step; step < data.End; step++)
            {
                if (!float.IsNaN(load[step]))
                {
                    sums[step - data.First] += load[step];
                    known = step + 1;
                }
                else if (step - known <= MeterHistory.DaysUntilLeft * calendar.StepsPerDay)
                {
                    float usual = SameTime.Mean(load, calendar, step, known, days: 7);
                    sums[step - data.First] += float.IsNaN(usual) ? load[known - 1] : usual;
                }
            }
        }

        return new Meter(
            Meter.TotalId,
            new Series(data.First, [.. sums.Select((sum, at) => data.HasReadingAt(data.First + at) ? (float)sum : float.NaN)])
        );
    }
}
