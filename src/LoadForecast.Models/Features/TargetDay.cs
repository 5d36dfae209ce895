using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>A local day to forecast from the days before it, or to learn from.</summary>
/// <param name="Steps">A step for each slot.</param>
internal sealed record TargetDay(LoadView View, int[] Steps, DayKind Kind)
{
    public int Start => View.Calendar[Steps[^1]].DayStart;

    public static TargetDay Of(LoadView view, int step) => new(view, view.Calendar.SlotsOfDay(step), view.Calendar[step].Kind);

    /// <summary>
    /// A seeded draw of the days that have most of their readings and <paramref name="daysBefore"/> days before them, or a half
    /// of a short history. They come meter by meter, in time order.
    /// </summary>
    public static TargetDay[] Draw(FitRequest request, GroupScales scales, int daysBefore, int most)
    {
        LocalCalendar calendar = request.Calendar;
        IEnumerable<(LoadView View, int Start)> DaysOf(MeterHistory meter)
        {
            Series load = meter.Load;
            var view = new LoadView(meter, meter.Load, scales.Of(meter));
            Origin[] days = [.. new ForecastSpec(Horizon.Day).Origins(calendar[load.First].DayStart, load.End, calendar)];
            (Origin Day, int Readings)[] counted =
            [
                .. days.Skip(Math.Min(daysBefore, days.Length / 2))
                    .Select(day => (day, load.Between(day.Start, day.End).CountMeasured())),
            ];
            int fullest = counted.Max(day => day.Readings);
            return counted.Where(day => 2 * day.Readings > fullest).Select(day => (view, day.Day.Start));
        }

        (LoadView View, int Start)[] all = [.. request.Meters.Select(scales.WithoutFaults).SelectMany(DaysOf)];
        int[] order = [.. Enumerable.Range(0, all.Length)];
        new Random(request.Seed).Shuffle(order);
        return [.. order.Take(most).Order().Select(i => Of(all[i].View, all[i].Start))];
    }

    /// <summary>Forecasts whole days, filling any before the origin with the model's own forecasts.</summary>
    /// <param name="predict">For each day, kWh by slot: the forecasts, then any quantiles.</param>
    public static IReadOnlyList<Prediction> Forecast(
        Rollout rollout,
        IReadOnlyList<ForecastRequest> requests,
        Func<TargetDay[], float[][][]> predict
    )
    {
        ForecastRequest[] cleaned = rollout.Scales.WithoutFaults(requests);
        TargetDay AsAsked(Target target)
        {
            ForecastRequest asked = cleaned.First(request => ReferenceEquals(request.Meter, target.View.Meter));
            TargetDay day = Of(target.View, target.Step);
            return target.Step >= asked.Origin.Start ? day with { Kind = asked.DayAt(target.Step) } : day;
        }

        return rollout.Forecast(cleaned, targets =>
        {
            // Each request has a view of its own.
            Target[][] byDay =
            [
                .. targets
                    .GroupBy(target => (object)target.View, ReferenceEqualityComparer.Instance)
                    .Select(day => day.ToArray()),
            ];
            float[][][] days = predict([.. byDay.Select(day => AsAsked(day[0]))]);
            return
            [
                .. byDay.SelectMany(
                    (day, i) => day.SelectMany(target => days[i].Select(row => row[target.View.Calendar[target.Step].Slot]))
                ),
            ];
        });
    }

    /// <summary>The scaled load at a slot some days earlier, with gaps filled.</summary>
    public float Earlier(int slot, int days) => View.Filled(Math.Min(View.Calendar.DaysEarlier(Steps[slot], days), Start - 1));

    /// <summary>The scaled reading to learn, or NaN where there is none.</summary>
    public float Actual(int slot) => View.Scale.Encode(View.Load[Steps[slot]]);
}
