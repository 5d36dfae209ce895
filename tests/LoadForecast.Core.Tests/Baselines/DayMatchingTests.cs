using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using NodaTime;
using static LoadForecast.Core.Tests.Baselines.Events;

namespace LoadForecast.Core.Tests.Baselines;

/// <summary>Cases small enough to work out on paper. Day 0 is a Monday, and events run from 14:00 to 16:00.</summary>
public class DayMatchingTests
{
    private static readonly int[] ExampleHours = [10, 11, 12, 14, 15];

    private static readonly double[][] ExampleWeek =
    [
        [80, 84, 88, 100, 104],
        [84, 88, 92, 108, 112],
        [70, 74, 78, 84, 88],
        [76, 80, 84, 96, 100],
        [80, 84, 88, 96, 100],
    ];

    [Fact]
    public void High_4_of_5_drops_the_lowest_day_and_adds_the_mornings_difference()
    {
        MeterOutcome outcome = Measure(Example(86, 91, 93, 80, 85), "pjm-4-of-5", day: 7);

        Assert.Equal([106, 110], outcome.Baseline.Kwh);
        Assert.Equal((6, 51), (outcome.Baseline.AddedKwh, outcome.Reduction!.Kwh));
        Assert.Equal([4, 3, 1, 0], outcome.Days(DayUse.Used));
        Assert.Equal([2], outcome.Days(DayUse.NotChosen));
    }

    [Theory]
    [InlineData(86, 91, 93, 107.143, 111.429)]
    [InlineData(105, 105, 105, 120, 124.8)]
    [InlineData(10, 10, 10, 80, 83.2)]
    public void A_ratio_scales_the_same_days_within_its_caps(
        double ten,
        double eleven,
        double twelve,
        double first,
        double second
    )
    {
        float[] kwh = Measure(Example(ten, eleven, twelve, 80, 85), "pjm-4-of-5", day: 7, "adjustment=ratio").Baseline.Kwh;

        Assert.Equal(first, kwh[0], 0.001);
        Assert.Equal(second, kwh[1], 0.001);
    }

    [Fact]
    public void A_ratio_is_one_when_the_earlier_days_had_no_load_in_the_window()
    {
        Dataset data = Load(15, (day, hour) => hour >= 14 || day == 14 ? 5 : 0);

        Assert.Equal([5, 5], Measure(data, "caiso-10-in-10", day: 14).Baseline.Kwh);
    }

    [Theory]
    [InlineData("caiso-10-in-10")]
    [InlineData("aemo-10-of-10")]
    public void Ten_in_ten_skips_events_gaps_and_days_off_and_keeps_a_negative_reduction(string method)
    {
        Dataset data = Load(22, (day, hour) => (day, hour) == (16, 11) ? double.NaN : InEventHours(day, hour));

        MeterOutcome outcome = Measure(data, method, day: 21, otherEvents: [17]);

        Assert.Equal([18, 15, 14, 11, 10, 9, 8, 7, 4, 3], outcome.Days(DayUse.Used));
        Assert.Equal((17, 16), (outcome.Days(DayUse.Event).Single(), outcome.Days(DayUse.Gap).Single()));
        Assert.Equal(2 * (9.9 - 21), outcome.Reduction!.Kwh, 4);
    }

    [Fact]
    public void Five_in_ten_keeps_the_highest_and_adjusts_by_the_hours_on_both_sides()
    {
        // The event day has 1.5 at 18:00 and 19:00, and 9 in the hours that are no part of the window.
        Dataset data = Load(15, (day, hour) => (day, hour) switch
            {
                (14, 18 or 19) => 1.5,
                (14, 12 or 13 or 16 or 17 or 20) => 9,
                _ => InEventHours(day, hour),
            });

        MeterOutcome outcome = Measure(data, "caiso-5-in-10", day: 14);

        Assert.Equal([11, 10, 9, 8, 7], outcome.Days(DayUse.Used));
        Assert.Equal(1.25 * 9, outcome.Baseline.Kwh[0], 4);
    }

    [Fact]
    public void Five_in_ten_weights_days_off_by_their_age()
    {
        MeterOutcome outcome = Measure(Load(21, InEventHours), "caiso-5-in-10", day: 20);

        Assert.Equal((0.5 * 19) + (0.3 * 13) + (0.2 * 12), outcome.Baseline.Kwh[0], 4);
    }

    [Fact]
    public void Pjm_keeps_Saturdays_apart_and_breaks_ties_towards_the_newer_day()
    {
        Assert.Equal([19, 12], Measure(Load(27, (_, _) => 1), "pjm-4-of-5", day: 26).Days(DayUse.Used));
    }

    [Fact]
    public void Pjm_replaces_a_day_of_low_usage_with_an_older_one()
    {
        MeterOutcome outcome = Measure(Load(15, (day, _) => day == 10 ? 1 : 100 - day), "pjm-4-of-5", day: 14);

        Assert.Equal([10], outcome.Days(DayUse.LowUsage));
        Assert.Equal([9, 8, 7, 4], outcome.Days(DayUse.Used));
    }

    [Fact]
    public void Pjm_fills_a_short_history_with_the_highest_event_days()
    {
        MeterOutcome outcome = Measure(
            Load(8, (day, hour) => 10 + InEventHours(day, hour)),
            "pjm-4-of-5",
            day: 7,
            otherEvents: [0, 1, 2]
        );

        Assert.Equal([4, 3, 2, 1], outcome.Days(DayUse.Used));
    }

    [Fact]
    public void Weather_matching_takes_the_nearest_maximum_temperatures_and_not_the_hottest()
    {
        Dataset plain = Load(22, InEventHours);
        Series celsius = Synthetic.Series(plain.First, 22 * 24, hour => hour / 24 == 21 ? 8.4 : hour / 24);
        Dataset data = plain.WithWeather(new Weather(celsius));

        Assert.Equal([10, 9, 8, 7], Measure(data, "weather-match", day: 21).Days(DayUse.Used));
        Assert.Contains("no temperature", Measure(plain, "weather-match", day: 21).Problem);
    }

    [Fact]
    public void Days_are_matched_by_the_local_clock_and_one_with_a_change_is_skipped()
    {
        DateTimeZone zone = TimeZones.Named("Europe/London");
        Dataset utc = Load(91, (_, _) => 1);
        var calendar = new LocalCalendar(utc.Calendar.Grid, zone, [], utc.First, utc.End);
        var data = new Dataset(calendar.Grid, zone, [utc.Meters[0].Changed((step, _) => calendar[step].Slot)]);

        // Day 83 is 31 March, when the clocks went forward.
        MeterOutcome outcome = Measure(data, "caiso-10-in-10", day: 89);

        Assert.Equal([14, 15], outcome.Baseline.Kwh);
        Assert.Equal([83], outcome.Days(DayUse.ClockChange));
    }

    [Fact]
    public void Too_few_days_or_a_gap_in_the_window_give_no_baseline_and_the_reason()
    {
        Dataset gap = Load(15, (day, hour) => (day, hour) == (14, 11) ? double.NaN : 1);

        Assert.Equal("It needs 5 like days among the 45 before, and has 4.", Measure(gap, "caiso-10-in-10", day: 4).Problem);
        Assert.Contains("adjustment window has a gap", Measure(gap, "caiso-10-in-10", day: 14).Problem);
    }

    [Theory]
    [InlineData("keep=many", "Give a whole number from 1 to 365")]
    [InlineData("model.keep=3", "No baseline has a setting 'model.keep'")]
    [InlineData("before_to=5", "before_to cannot be more than before_from")]
    [InlineData("caiso-5-in-10.off_weights=1,2", "Give 3 positive numbers")]
    public void A_wrong_setting_is_refused_with_the_remedy(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => new BaselineSettings(Synthetic.Settings(setting))).Message);

    private static double InEventHours(int day, int hour) => hour is 14 or 15 ? day : 1;

    private static Dataset Example(params double[] eventDay) =>
        Load(8, (day, hour) =>
            (day == 7 ? eventDay : ExampleWeek.ElementAtOrDefault(day)) is { } kw && ExampleHours.Contains(hour)
                ? kw[Array.IndexOf(ExampleHours, hour)]
                : double.NaN
        );
}
