using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>The rules that stand in when a model cannot forecast a meter. One of them always can.</summary>
/// <param name="TypicalDay">The median meter's recent load in each slot, for a meter with no readings yet.</param>
public sealed record Fallback(float[] TypicalDay)
{
    private const int Week = 7;

    public static Fallback Fit(IReadOnlyList<MeterHistory> meters)
    {
        float[][] days = [.. meters.Select(RecentDay)];
        return new Fallback([.. days[0].Select((_, slot) => days.Select(day => day[slot]).Order().ElementAt(days.Length / 2))]);
    }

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

        if (meter.HasLeft)
        {
            return (0, FallbackRule.Zero);
        }

        float mean = SameTime.Mean(load, meter.Calendar, step, meter.Cutoff, Week);
        if (!float.IsNaN(mean))
        {
            return (mean, meter.Late > 0 ? FallbackRule.LastKnownWeek : FallbackRule.WeekMean);
        }

        mean = SameTime.Mean(load, meter.Calendar, step, load.End, Week);
        return float.IsNaN(mean) ? (load[load.End - 1], FallbackRule.LastValue) : (mean, FallbackRule.LastKnownWeek);
    }

    /// <summary>What <c>week-mean</c> gives in place of a meter's forecasts from a step on. Skill is measured against it.</summary>
    /// <param name="origins">One for each of the views, or of the first of them.</param>
    public Series Forecast(Meter meter, IReadOnlyList<AsOf> views, IReadOnlyList<Origin> origins, int first)
    {
        var values = new float[origins[^1].End - first];
        foreach ((Origin origin, AsOf view) in origins.Zip(views).Where(each => each.First.End > first))
        {
            MeterHistory history = view.History(meter);
            for (int step = Math.Max(origin.Start, first); step < origin.End; step++)
            {
                values[step - first] = Forecast(history, step).Kwh;
            }
        }

        return new Series(first, values);
    }

    private static float[] RecentDay(MeterHistory meter)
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
