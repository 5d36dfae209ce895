using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Views;

/// <summary>The weather to expect where nothing has been recorded or forecast.</summary>
internal static class Climate
{
    private const int Week = 7;

    /// <summary>The mean at this time of day over the last recorded week before the step, or NaN.</summary>
    public static float LastWeek(Series recorded, LocalCalendar calendar, int step) =>
        recorded.IsEmpty ? float.NaN : SameTime.Mean(recorded, calendar, step, Math.Min(step, recorded.End), Week);

    /// <summary>The last recorded week, fading within weeks into the same fortnight of earlier years if there are any.</summary>
    public static float At(Series recorded, LocalCalendar calendar, int step)
    {
        (int day, var normal) = (calendar.StepsPerDay, default(RunningMean));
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
