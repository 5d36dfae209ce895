using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

public static class PortfolioTotal
{
    /// <summary>
    /// The portfolio as one meter, for a model to learn from. A meter's gap would read as a drop in the total, so it is
    /// filled from that meter's own past. No value depends on a later reading, which makes the series safe to cut anywhere.
    /// </summary>
    public static Meter Of(Dataset data)
    {
        LocalCalendar calendar = data.Calendar;
        var sums = new double[data.End - data.First];
        var anyMeasured = new bool[sums.Length];
        var filled = new float[sums.Length];
        foreach (Series load in data.Meters.Select(meter => meter.Load).Where(load => !load.IsEmpty))
        {
            for (int step = load.First; step < data.End; step++)
            {
                int at = step - data.First;
                if (float.IsNaN(load[step]))
                {
                    int yesterday = calendar.DaysEarlier(step, 1);
                    filled[at] = filled[(yesterday >= load.First ? yesterday : step - 1) - data.First];
                }
                else
                {
                    (filled[at], anyMeasured[at]) = (load[step], true);
                }

                sums[at] += filled[at];
            }
        }

        return new Meter(Meter.TotalId, new Series(data.First, [.. sums.Select((sum, at) => anyMeasured[at] ? (float)sum : float.NaN)]));
    }
}
