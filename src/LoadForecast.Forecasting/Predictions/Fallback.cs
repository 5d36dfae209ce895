using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>The rules that stand in when a model cannot forecast a meter. One of them always can.</summary>
/// <param name="TypicalDay">The median meter's recent load in each slot, for a meter with no readings yet.</param>
public sealed record Fallback(float[] TypicalDay)
{
    private const int Week = 7;

    /// <param name="days">Each meter's <see cref="RecentDay"/>.</param>
    internal static Fallback Fit(IReadOnlyList<float[]> days) =>
        new([.. days[0].Select((_, slot) => days.Select(day => day[slot]).Order().ElementAt(days.Count / 2))]);

    public (float Kwh, FallbackRule Rule) Forecast(MeterHistory meter, int step)
    {
        Series load = meter.Load;
        if (load.IsEmpty)
        {
            return (
                Math.Max(TypicalDay[meter.Calendar[step].Slot], new ZeroFloor(load).At(meter.Cutoff)),
                FallbackRule.TypicalMeter
            );
        }

        float mean = SameTime.Mean(load, meter.Calendar, step, meter.Cutoff, Week);
        if (!float.IsNaN(mean))
        {
            return (mean, meter.Late > 0 ? FallbackRule.LastKnownWeek : FallbackRule.WeekMean);
        }

        mean = SameTime.Mean(load, meter.Calendar, step, load.End, Week);
        return float.IsNaN(mean) ? (load[load.End - 1], FallbackRule.LastValue) : (mean, FallbackRule.LastKnownWeek);
    }

    internal static float[] RecentDay(MeterHistory meter)
    {
        LocalCalendar calendar = meter.Calendar;
        Series week = meter.LastWeek;
        var slots = new RunningMean[calendar.StepsPerDay];
        foreach ((int step, float value) in week.Measured())
        {
            slots[calendar[step].Slot].Add(value);
        }

        return [.. slots.Select(slot => slot.Count > 0 ? (float)slot.Value : week.Mean())];
    }
}
