using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Charts;

/// <summary>Charts of a load by day and time of day, for a meter and for a portfolio alike.</summary>
internal static class DayCharts
{
    public static string UnitOf(TimeGrid grid) => $"kWh per {grid.Minutes} minutes";

    public static long[] Times(IEnumerable<int> steps, LocalCalendar calendar) =>
        [.. steps.Select(step => ChartData.TimeOf(calendar.ClockAt(step)))];

    /// <summary>A line through values that divide the day evenly, each at its interval's start.</summary>
    public static XySeries Line(string name, string colour, IReadOnlyList<double> values, XyStyle style = XyStyle.Line) =>
        new(name, colour, [.. values.Select((value, slot) => new XyPoint(24.0 * slot / values.Count, value))], style);

    public static XyData OverTheDay(string unit, IEnumerable<XySeries> lines) =>
        new("Local time", unit, [.. lines]) { XScale = XScale.Clock, StartsAtZero = true };

    public static XyData Typical(IReadOnlyList<DayLoad> days, TimeGrid grid) =>
        OverTheDay(
            UnitOf(grid),
            ByKind(days, (name, colour, some) => Line(name, colour, DayLoad.Typical(some, grid.StepsPerDay)))
        );

    /// <summary>Null unless some complete day has a temperature.</summary>
    public static XyData? AgainstTemperature(IReadOnlyList<DayLoad> days)
    {
        static XyPoint Dot(DayLoad day) => new(day.MeanCelsius, day.Kwh, Texts.Weekday(day.Day.ToDateOnly()));

        DayLoad[] known = [.. days.Where(day => double.IsFinite(day.Kwh + day.MeanCelsius))];
        return known is []
            ? null
            : new XyData(
                "Mean temperature, °C",
                "kWh per day",
                ByKind(known, (name, colour, some) => new(name, colour, [.. some.Select(Dot)], XyStyle.Dots))
            );
    }

    public static HeatMapData ByDayAndTime(IReadOnlyList<DayLoad> days, TimeGrid grid)
    {
        int[] slots = [.. Enumerable.Range(0, grid.StepsPerDay)];
        float?[] values = [.. slots.SelectMany(slot => days.Select(day => ChartData.OrGap(day.Slots[slot])))];

        // A few spikes would leave all the rest in one shade.
        float[] sorted = [.. values.OfType<float>().Order()];
        return new HeatMapData(
            UnitOf(grid),
            [.. days.Select(day => Texts.Day(day.Day.ToDateOnly()))],
            [.. slots.Select(slot => $"{slot * grid.Minutes / 60:00}:{slot * grid.Minutes % 60:00}")],
            values
        )
        {
            High = sorted is [.., > 0] && sorted[sorted.Length * 99 / 100] is > 0 and var high ? high : null,
        };
    }

    private static XySeries[] ByKind(IEnumerable<DayLoad> days, Func<string, string, IEnumerable<DayLoad>, XySeries> series) =>
        [
            .. days.GroupBy(day => day.IsDayOff)
                .OrderBy(kind => kind.Key)
                .Select(kind => series(kind.Key ? "Days off" : "Working days", Look.ColourOf(kind.Key ? 1 : 0), kind)),
        ];
}
