using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>An event that was measured on readings in memory.</summary>
/// <param name="Meters">For each customer, the outcome by each method.</param>
public sealed record StudiedEvent(EventSpan Span, IReadOnlyList<MeterOutcome> Meters, IReadOnlyList<MethodOutcome> Totals)
{
    /// <param name="events">All that are known, this one included.</param>
    /// <param name="called">The ids of the meters that took part. The rest are the controls.</param>
    public static StudiedEvent Of(
        Dataset data,
        EventSpan span,
        IReadOnlyList<EventSpan> events,
        IReadOnlySet<string> called,
        IReadOnlyList<BaselineMethod> methods,
        BaselineSettings settings,
        Work work
    )
    {
        var days = new EventDays(data.Calendar, span, events, data.Weather.Recorded.TemperatureC, data.FirstDay);
        var controls = new MeanLoad(days);
        Meter[] customers = [.. data.Meters.Where(days.IsInSupply)];
        foreach (Meter meter in customers.Where(meter => !called.Contains(meter.Id)))
        {
            controls.Add(meter.Load);
        }

        var study = new EventStudy(days, methods, settings, controls);
        List<MeterOutcome> outcomes = [];
        foreach ((int done, Meter meter) in customers.Where(meter => called.Contains(meter.Id)).Index())
        {
            work.Report((double)done / called.Count);
            outcomes.AddRange(study.Add(meter));
        }

        return new StudiedEvent(span, outcomes, study.Totals());
    }

    public MethodOutcome By(string method) => Totals.Single(total => total.Method == method);
}
