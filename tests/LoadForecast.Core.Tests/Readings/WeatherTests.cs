using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Tests.Readings;

public class WeatherTests
{
    private const float Gap = float.NaN;

    private static readonly Instant Start = Instant.FromUtc(2024, 3, 1, 0, 0);
    private static readonly TimeGrid Hourly = new(60);
    private static readonly int First = Hourly.StepAt(Start);

    [Fact]
    public void Weather_is_interpolated_over_short_gaps_only()
    {
        var grid = new TimeGrid(30);

        Series celsius = Align([At(2, 14), At(0, 10), At(12, 20)], grid);

        Assert.Equal(
            [10, 11, 13, 14, 14, Gap, 20],
            new[] { 0, 1, 3, 4, 5, 6, 24 }.Select(half => celsius[grid.StepAt(Start) + half])
        );
    }

    [Fact]
    public void Patchy_hourly_records_are_not_taken_for_a_longer_step()
    {
        int[] hours = [0, 6, 13, 23, 24, 38, 58];

        Series celsius = Align(hours.Select(hour => At(hour, hour)), Hourly);

        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 13, 23, 24, 38, 58], celsius.Measured().Select(value => value.Value));
    }

    [Theory]
    [InlineData(60, 0, new float[] { 25, 85 })]
    [InlineData(30, 0, new float[] { 10, 40, 70, 100 })]
    [InlineData(60, 30, new float[] { 10, 55, 100 })]
    [InlineData(10, 0, new float[] { 0, 10, 20 })]
    public void Records_finer_than_the_interval_are_averaged_over_it(int minutes, int offset, float[] expected)
    {
        IEnumerable<WeatherRecord> records = Enumerable
            .Range(0, 12)
            .Select(i => new WeatherRecord(Start + Duration.FromMinutes(10 * i), 10 * i));

        Assert.Equal(expected, Align(records, new TimeGrid(minutes, offset)).Values[..expected.Length].ToArray());
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(12)]
    public void Regular_coarse_records_are_interpolated_and_only_an_outage_is_a_gap(int step)
    {
        IEnumerable<int> hours = Enumerable.Range(0, 240).Where(hour => hour % step == 0 && hour is < 96 or >= 144);

        Series celsius = Align(hours.Select(hour => At(hour, hour)), Hourly);

        Assert.Equal([1, 50, 96 - step, 145], new[] { 1, 50, 95, 145 }.Select(hour => celsius[First + hour]));
        Assert.Equal(
            "The weather has 1 gap: 2024-03-05 00:00 to 2024-03-07 00:00 (2 days). Add records for the time that is missing.",
            WeatherGaps.Warning(Archive(celsius), Hourly, DateTimeZone.Utc, First, First + 240)
        );
    }

    [Theory]
    [InlineData("America/New_York", "UTC", 0)]
    [InlineData("America/New_York", "America/New_York", 0)]
    [InlineData("Europe/London", "Europe/London", 12)]
    [InlineData("Australia/Sydney", "Australia/Sydney", 9)]
    public void A_daily_record_stands_for_its_local_day_across_a_clock_change(string zoneName, string stampZone, int stampHour)
    {
        DateTimeZone zone = TimeZones.Named(zoneName);
        LocalDate[] days = [.. Enumerable.Range(0, 45).Select(new LocalDate(2024, 3, 1).PlusDays)];
        IEnumerable<WeatherRecord> records = days.Select(day => new WeatherRecord(
            day.At(new LocalTime(stampHour, 0)).InZoneStrictly(TimeZones.Named(stampZone)).ToInstant(),
            day.DayOfYear
        ));
        var calendar = new LocalCalendar(Hourly, zone, [], First, First);

        Series celsius = WeatherRecord.Align(records, Hourly, zone).TemperatureC;

        Assert.Equal((calendar.StartOf(days[0]), calendar.EndOf(days[^1])), (celsius.First, celsius.End));
        Assert.All(Enumerable.Range(celsius.First, celsius.Length), step =>
            Assert.Equal(calendar[step].Date.DayOfYear, celsius[step])
        );
    }

    [Fact]
    public void Daily_and_hourly_records_can_follow_each_other()
    {
        Series celsius = Align(
            [
                .. Enumerable.Range(0, 20).Select(day => At(24 * day, 1)),
                .. Enumerable.Range(480, 60).Select(hour => At(hour, 2)),
                At(528, 3) with
                {
                    IsWholeDay = true,
                },
            ],
            Hourly
        );

        Assert.Equal(
            [(1, 480), (2, 60), (3, 12)],
            celsius.Values.ToArray().CountBy(value => value).Select(run => (run.Key, run.Value))
        );
    }

    [Fact]
    public void Weekly_records_leave_gaps() =>
        Assert.Equal(9, Align(Enumerable.Range(0, 9).Select(week => At(168 * week, 5)), Hourly).CountMeasured());

    [Fact]
    public void The_warning_counts_every_gap_and_names_the_longest_in_local_time()
    {
        Series celsius = Synthetic.Series(First, 200, hour => hour is < 30 or (>= 50 and < 57) or (>= 100 and < 110) ? Gap : 5);

        Assert.Equal(
            "The weather has 4 gaps, 3 days 23 hours in all. The longest: 2024-03-09 09:00 to 2024-03-11 09:00 (2 days, after it ends); "
                + "2024-03-01 01:00 to 2024-03-02 07:00 (1 day 6 hours, before it starts); 2024-03-05 05:00 to 2024-03-05 15:00 (10 hours). "
                + "Add records for the time that is missing.",
            WeatherGaps.Warning(Archive(celsius), Hourly, TimeZones.Named("Europe/Paris"), First, First + 248)
        );
        Assert.Null(WeatherGaps.Warning(Archive(celsius), Hourly, DateTimeZone.Utc, First + 110, First + 200));
    }

    [Fact]
    public void Gaps_go_by_location_and_by_the_measures_that_it_has()
    {
        WeatherRecord[] wind = [.. Enumerable.Range(0, 48).Select(hour => At(hour, Gap) with { WindSpeedMs = 3, Location = "A" })];
        WeatherRecord[] rows =
        [
            .. wind,
            .. wind.Select((row, hour) => row with { Location = "B", SolarWm2 = hour < 24 ? 100 : Gap }),
            At(0, 5) with { Location = "C", IssuedAt = Start },
        ];

        Assert.Equal(
            [
                "The record of sunshine at 'B' has 1 gap: 2024-03-02 00:00 to 2024-03-03 00:00 (1 day, after it ends).",
                "The weather at 'C' has no records.",
            ],
            WeatherGaps.Sentences(new WeatherArchive(rows, Hourly, DateTimeZone.Utc), Hourly, DateTimeZone.Utc, First, First + 48)
        );
    }

    private static WeatherArchive Archive(Series celsius) => new(new Weather(celsius).Records(Hourly), Hourly, DateTimeZone.Utc);

    private static WeatherRecord At(int hour, float celsius) => new(Start + Duration.FromHours(hour), celsius);

    private static Series Align(IEnumerable<WeatherRecord> records, TimeGrid grid) =>
        WeatherRecord.Align(records, grid, DateTimeZone.Utc).TemperatureC;
}
