using System.Collections.Concurrent;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Totals;

/// <summary>
/// What the customers in supply drew, for a total's bands and its reconciliation to learn from. A missing reading would pass for
/// an error of the forecast, so it counts as the forecast would count it. No value depends on a later reading.
/// </summary>
internal sealed class BookLoad(Dataset data, TrainingPlan plan)
{
    private readonly LocalCalendar _calendar = data.Calendar;
    private readonly SegmentShapes _shapes = new(data, plan, peer => peer.Load);
    private readonly ConcurrentDictionary<int, Attendance> _attendance = [];

    public Series Of(Total total)
    {
        var sums = new double[data.End - data.First];
        var isRead = new bool[sums.Length];
        foreach (Meter meter in total.Meters)
        {
            // The holdout's totals hold only the trained meters, and its last days are learnt from after training.
            int countsFrom = plan.Largest.ContainsKey(meter.Id) ? data.First : plan.Cutoff;
            Func<int, float>? shape = null;
            (int dayStart, float chance, bool isUnread) = (int.MinValue, 1, false);
            for (int step = meter.IsContracted ? data.First : meter.Load.First, gapStart = step; step < data.End; step++)
            {
                float kwh = meter.Load[step];
                gapStart = float.IsNaN(kwh) ? gapStart : step + 1;
                if (step < countsFrom || (meter.Supply.IsDated && !meter.Supply.Covers(_calendar[step].Date)))
                {
                    continue;
                }

                if (!float.IsNaN(kwh))
                {
                    (isRead[step - data.First], dayStart) = (true, int.MinValue);
                    sums[step - data.First] += kwh;
                    continue;
                }

                if (_calendar[step].DayStart != dayStart)
                {
                    dayStart = _calendar[step].DayStart;
                    (chance, isUnread) = StandingOf(meter, dayStart, gapStart);
                }

                kwh =
                    chance == 0 ? 0
                    : isUnread ? (shape ??= _shapes.Of(meter))(step)
                    : SameTime.InGap(meter.Load, _calendar, step, gapStart);
                sums[step - data.First] += float.IsNaN(kwh) ? 0 : chance * kwh;
            }
        }

        return new Series(data.First, [.. sums.Select((sum, at) => isRead[at] ? (float)sum : float.NaN)]);
    }

    private (float Chance, bool IsUnread) StandingOf(Meter meter, int dayStart, int gapStart)
    {
        bool hasReadings = !meter.Load.Before(gapStart).IsEmpty;
        if (!hasReadings || dayStart <= gapStart)
        {
            return (1, !hasReadings);
        }

        Attendance attendance = _attendance.GetOrAdd(dayStart, data.AttendanceAt);
        return (attendance.ChanceOf(meter), attendance.SilentDays(meter) > Attendance.DaysUntilLeft);
    }
}
