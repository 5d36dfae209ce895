using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;

namespace LoadForecast.Core.Tests.Baselines;

/// <summary>Events from 14:00 to 16:00, on days that are counted from <see cref="Synthetic.Monday"/>.</summary>
internal static class Events
{
    /// <summary>One meter, as a function of the day and the hour.</summary>
    public static Dataset Load(int days, Func<int, int, double> kwh) =>
        Synthetic.Hourly(24 * days, ("a", hour => kwh(hour / 24, hour % 24)));

    public static EventSpan On(Dataset data, int day) =>
        EventTime
            .OnDay(Synthetic.Monday.PlusDays(day), new ClockWindow(14 * 60, 16 * 60), data.Calendar.Zone)
            .On(data.Calendar.Grid);

    public static StudiedEvent Study(
        Dataset data,
        string method,
        int day,
        string settings = "",
        int[]? otherEvents = null,
        string[]? called = null
    ) =>
        StudiedEvent.Of(
            data,
            On(data, day),
            [.. (otherEvents ?? []).Append(day).Select(other => On(data, other))],
            Participants.Among(data.Meters, called ?? []),
            BaselineMethod.For(method),
            new BaselineSettings(Synthetic.Settings(settings)),
            new Work()
        );

    public static MeterOutcome Measure(Dataset data, string method, int day, string settings = "", int[]? otherEvents = null) =>
        Study(data, method, day, settings, otherEvents).Meters[0];

    public static int[] Days(this MeterOutcome outcome, DayUse use) =>
        [
            .. outcome
                .Baseline.Days.Where(day => day.Use == use)
                .Select(day => day.Date.DayNumber - Synthetic.Monday.ToDateOnly().DayNumber),
        ];
}
