using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Response;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Curtailments;

/// <summary>
/// Finds one meter's demand-response events and trips that nobody marked: it drops for some hours, far below its baseline of like days.
/// It needs no other meter, and judges no step by a later reading.
/// </summary>
/// <param name="leastDrop">As <see cref="LeastDrop"/>.</param>
internal sealed class CurtailmentFinder(Series load, float leastDrop, LocalCalendar calendar)
{
    // An event that starts within an hour takes two hourly readings to show in full.
    private const int OnsetHours = 2,
        MostHours = 6;

    private const int Week = 7;
    private const int BaselineDays = 2 * Week;
    private const int FewestLikeDays = 3;
    private const int DaysOfNoise = 8 * Week;

    private const float Drop = 0.2f;
    private const float DropInUsualChanges = 4;

    // A site that has just run high and goes back to its usual load has curtailed nothing.
    private const float MostAdjustment = 1.2f;

    // A site that drops more often than this, as one with batches does, is only going about its work.
    private const float MostShareOfTime = 0.04f;

    private readonly int _hour = calendar.StepsPerDay / 24;

    /// <summary>The smallest drop, in kWh, that stands out from a meter's noise. Null if none could, as in most homes, or if it exports or drops often.</summary>
    public static float? LeastDrop(MeterHistory meter)
    {
        int day = meter.Calendar.StepsPerDay;
        Series load = meter.Load.From(meter.Load.End - (DaysOfNoise * day));
        float ChangeAt(int step) => load[step] - load[step - (OnsetHours * day / 24)];
        float least = DropInUsualChanges * load.Map((step, _) => ChangeAt(step) - ChangeAt(step - (Week * day))).MeanSize();
        int searched = Math.Max(load.Length - (BaselineDays * day), 0);
        int Curtailed() => new CurtailmentFinder(load, least, meter.Calendar).Find().Sum(found => found.Shares.Length);
        return least < load.Mean() && load.Range().Lowest >= 0 && Curtailed() <= MostShareOfTime * searched ? least : null;
    }

    public List<Outage> Find()
    {
        List<Outage> found = [];
        var floor = new ZeroFloor(load);
        for (int step = load.First + (BaselineDays * calendar.StepsPerDay); step < load.End && floor.At(step + 1) >= 0; step++)
        {
            if (HasFallen(step) && From(step) is { } curtailment)
            {
                found.Add(curtailment);

                // Its own readings must not adjust the baseline of another.
                step = curtailment.Steps.End + (OnsetHours * _hour) - 1;
            }
        }

        return found;
    }

    // The quick test, which nearly every reading fails. A fall that came in both of the last weeks is a habit.
    private bool HasFallen(int step) =>
        IsBelow(load[step - (OnsetHours * _hour)], step, part: 0.5f)
        && (
            IsBelow(load[calendar.DaysEarlier(step, Week)], step, part: 0.5f)
            || IsBelow(load[calendar.DaysEarlier(step, 2 * Week)], step, part: 0.5f)
        )
        && !SpecialDay.IsOne(calendar[step].Date, calendar);

    private bool IsBelow(float kwh, int step, float part) => kwh - load[step] > part * Math.Max(leastDrop, Drop * kwh);

    private Outage? From(int first)
    {
        float adjustment = MostAdjustment;
        for (int hours = OnsetHours; hours < OnsetHours + 3; hours++)
        {
            adjustment = Math.Min(adjustment, load[first - (hours * _hour)] / Usual(first - (hours * _hour)));
        }

        List<float> shares = [];
        for (int step = first; step < first + (MostHours * _hour); step++)
        {
            float baseline = adjustment * Usual(step);
            if (!IsBelow(baseline, step, part: step == first ? 1 : 0.5f))
            {
                break;
            }

            shares.Add(load[step] / baseline);
        }

        return shares is [] ? null : new Outage(new StepRange(first, first + shares.Count), new Series(first, [.. shares]));
    }

    // The median of the like days. Earlier events do not move it, until they are the rule.
    private float Usual(int step)
    {
        Span<float> like = stackalloc float[BaselineDays];
        int count = 0;
        for (int days = 1; days <= BaselineDays; days++)
        {
            int then = calendar.DaysEarlier(step, days);
            if (calendar.IsDayOff(then) == calendar.IsDayOff(step) && !float.IsNaN(load[then]))
            {
                like[count++] = load[then];
            }
        }

        like[..count].Sort();
        return count < FewestLikeDays ? float.NaN : (like[(count - 1) / 2] + like[count / 2]) / 2;
    }
}
