using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Customers;

/// <summary>How a meter counts in one view, on the days that its supply covers.</summary>
/// <param name="Chance">That it is still a customer. Its forecasts are multiplied by this.</param>
/// <param name="Obstacle">Why its own readings cannot give a forecast, or null if they can.</param>
internal readonly record struct Standing(float Chance, FallbackReason? Obstacle)
{
    public static Standing Of(Meter meter, AsOf view)
    {
        float chance = view.Attendance.ChanceOf(meter);

        // Readings that are months old, as of a customer who comes back, are of another season.
        // And a few hours say less about a day than the annual use does.
        Series known = meter.Load.Before(view.Origin.Cutoff);
        bool isUnread =
            known.IsEmpty
            || (meter.AnnualKwh is not null && known.Length < view.Calendar.StepsPerDay)
            || view.Attendance.SilentDays(meter) > Attendance.DaysUntilLeft;
        return new Standing(
            chance,
            !view.Knows(meter) ? FallbackReason.Unknown
                : chance == 0 ? FallbackReason.Left
                : isUnread ? FallbackReason.Joining
                : null
        );
    }

    /// <summary>Enters what a rule gave for a step, as this standing counts it.</summary>
    public void FallBack(ForecastRows rows, int step, float kwh, FallbackRule rule, FallbackReason reason)
    {
        (rule, reason) = this switch
        {
            { Chance: 0 } => (FallbackRule.Zero, FallbackReason.Left),
            { Chance: < 1 } => (FallbackRule.ByChance, FallbackReason.Stopped),
            { Obstacle: FallbackReason.Joining } => (FallbackRule.Segment, FallbackReason.Joining),
            _ => (rule, reason),
        };
        rows.FallBack(step, Chance > 0 ? Chance * kwh : 0, rule, reason);
    }
}
