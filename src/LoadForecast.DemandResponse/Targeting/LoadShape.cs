using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>A meter's kW at each time of some days: its median, and what it stays above and below on 9 days of 10. NaN where it has no reading.</summary>
public sealed record LoadShape(double[] Low, double[] Usual, double[] High)
{
    public static LoadShape Of(Series load, IEnumerable<LocalDate> days, LocalCalendar calendar)
    {
        int[][] steps = [.. days.Select(day => calendar.SlotsOfDay(calendar.StartOf(day)))];
        double[][] slots =
        [
            .. Enumerable
                .Range(0, calendar.StepsPerDay)
                .Select(slot =>
                    steps.Select(day => load[day[slot]] * 60.0 / calendar.Grid.Minutes).Where(double.IsFinite).Order().ToArray()
                ),
        ];
        double[] At(double level) => [.. slots.Select(kw => kw is [] ? double.NaN : Statistics.Quantile(kw, level))];
        return new LoadShape(At(0.1), At(0.5), At(0.9));
    }
}
