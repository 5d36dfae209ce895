using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Views;

/// <summary>The weather to expect where nothing has been recorded or forecast.</summary>
internal static class Climate
{
    private const int Week = 7;

    // In London and New England, about 80%, 50% and 35% of a day's departure from its week are left after one, two and three days.
    private const float DaysOfSpell = 3.5f;

    /// <summary>The mean at this time of day over the last recorded week before the step, or NaN.</summary>
    public static float LastWeek(Series recorded, LocalCalendar calendar, int step) =>
        recorded.IsEmpty ? float.NaN : SameTime.Mean(recorded, calendar, step, Math.Min(step, recorded.End), Week);

    /// <summary>The climate after some known temperatures. The warm or cold spell of their last day fades within days.</summary>
    public static Series After(Series known, Series recorded, LocalCalendar calendar, int end)
    {
        int day = calendar.StepsPerDay;
        int from = known.Runs().LastOrDefault().End;
        float spell = known.Between(from - day, from).Map((step, celsius) => celsius - At(recorded, calendar, step)).Mean();
        return float.IsNaN(spell) || from >= end
            ? default
            : new Series(from, new float[end - from]).Map(
                (step, _) => At(recorded, calendar, step) + (spell * MathF.Exp(-(step - from + (day / 2f)) / (DaysOfSpell * day)))
            );
    }

    /// <summary>The last recorded week, fading within weeks into the same fortnight of earlier years if there are any.</summary>
    public static float At(Series recorded, LocalCalendar calendar, int step)
    {
        int day = calendar.StepsPerDay;
        var normal = default(RunningMean);
        for (
            int years = 1;
            !recorded.IsEmpty && step - ((int)(years * 365.25) * day) is var then && then >= recorded.First;
            years++
        )
        {
            for (int days = -Week; days <= Week; days++)
            {
                normal.Add(recorded[then + (days * day)]);
            }
        }

        float lately = LastWeek(recorded, calendar, step);
        return normal.Count <= Week ? lately
            : float.IsNaN(lately) ? (float)normal.Value
            : float.Lerp((float)normal.Value, lately, MathF.Exp((float)(recorded.End - step) / (Week * day)));
    }
}
