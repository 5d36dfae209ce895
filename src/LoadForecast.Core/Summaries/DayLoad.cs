using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Summaries;

/// <summary>One local day of a meter or a total.</summary>
/// <param name="Kwh">NaN unless every interval has a reading, since a part of a day would look like a quiet one.</param>
/// <param name="Slots">kWh by clock time. A time that comes twice has its mean, and one that is skipped or missing has NaN.</param>
public sealed record DayLoad(LocalDate Day, bool IsDayOff, double Kwh, double MeanCelsius, float[] Slots)
{
    /// <summary>Every day from the first reading to the last.</summary>
    public static IReadOnlyList<DayLoad> Of(Series load, Series celsius, LocalCalendar calendar)
    {
        List<DayLoad> days = [];
        for (int step = load.First, end; step < load.End; step = end)
        {
            LocalStep local = calendar[step];
            end = calendar.EndOf(local.Date);
            var slots = new RunningMean[calendar.StepsPerDay];
            double kwh = 0;
            for (int at = local.DayStart; at < end; at++)
            {
                slots[calendar[at].Slot].Add(load[at]);
                kwh += load[at];
            }

            days.Add(
                new DayLoad(
                    local.Date,
                    local.IsDayOff,
                    kwh,
                    celsius.Between(local.DayStart, end).Mean(),
                    [.. slots.Select(slot => (float)slot.Value)]
                )
            );
        }

        return days;
    }

    /// <summary>The days' mean at each clock time, or NaN where none has a reading.</summary>
    public static double[] Typical(IEnumerable<DayLoad> days, int slotsPerDay)
    {
        var means = new RunningMean[slotsPerDay];
        foreach (DayLoad day in days)
        {
            for (int slot = 0; slot < slotsPerDay; slot++)
            {
                means[slot].Add(day.Slots[slot]);
            }
        }

        return [.. means.Select(mean => mean.Value)];
    }
}
