using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Customers;

/// <summary>What decides the load that a joiner is lent.</summary>
internal readonly record struct JoinerNeed(string Segment, float? AnnualKwh);

/// <summary>The meters that are in supply but not read yet.</summary>
internal static class Joiners
{
    public static JoinerNeed NeedOf(Meter meter, TrainingPlan plan, LocalCalendar calendar) =>
        new(
            meter.Attributes.GetValueOrDefault(plan.SegmentAttribute is "" ? MeterAttributes.Segment : plan.SegmentAttribute, ""),
            meter.AnnualKwh
                ?? (
                    plan.AnnualKwh.TryGetValue(meter.Id, out float trained)
                        ? trained
                        : meter.AnnualKwhBy(meter.Load.Before(plan.Cutoff), calendar)
                )
        );

    /// <summary>What the others' forecasts have to lend.</summary>
    public static PeerSums[] Peers(
        IEnumerable<(Meter Meter, MeterForecast Forecast)> meters,
        TrainingPlan plan,
        LocalCalendar calendar
    ) => PeerSums.Of(meters.Select(each => (each.Meter, each.Forecast.Without(span => span.IsGuess))), plan, calendar);

    /// <summary>The forecasts that stand in until a shape is lent.</summary>
    public static Series Awaiting(MeterForecast forecast) =>
        forecast.Fallbacks.Any(IsJoining) && forecast.Without(IsJoining) is var others
            ? forecast.Values.Map((step, kwh) => float.IsNaN(others[step]) ? kwh : float.NaN)
            : default;

    /// <summary>Gives a joiner its segment's shape. Where there is none, it keeps what it has.</summary>
    public static MeterForecast Shaped(
        Meter meter,
        MeterForecast forecast,
        SegmentShapes shapes,
        TrainingPlan plan,
        LocalCalendar calendar
    )
    {
        if (Awaiting(forecast) is not { IsEmpty: false } awaiting)
        {
            return forecast;
        }

        JoinerNeed need = NeedOf(meter, plan, calendar);
        return forecast with
        {
            Values = forecast.Values.Map(
                (step, kwh) =>
                    !float.IsNaN(awaiting[step]) && shapes.KwhAt(step, need) is var lent && float.IsFinite(lent) ? lent : kwh
            ),
        };
    }

    public static bool IsJoining(FallbackSpan span) => span.Rule == FallbackRule.Segment;
}
