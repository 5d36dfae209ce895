using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tests;

public class ClockAndIntervalTests
{
    private const string Spring = "2024-03-31",
        Autumn = "2024-10-27";

    private static readonly ReadingOptions Ends = Read.Berlin with { Stamps = StampSide.End };

    [Theory]
    [InlineData("01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6")]
    [InlineData("01:30=1 02:00=2 02:00=4 02:30=3 02:30=5 03:00=6")]
    [InlineData("03:00=6 02:30=5 02:00=4 02:30=3 02:00=2 01:30=1")]
    [InlineData("01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6 01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6")]
    public void The_repeated_hour_is_told_apart_by_the_order_of_the_rows(string rows) =>
        Assert.Equal("meter 2024-10-26 23:30 30: 1 2 3 4 5 6", Read.Text(Day(Autumn, rows), Read.Berlin).Brief());

    [Fact]
    public void A_gap_in_the_first_pass_does_not_pull_the_second_into_it() =>
        Assert.Equal(
            "meter 2024-10-26 23:45 15: 1 2 - 3 4 5 6 7 8",
            Read.Text(Day(Autumn, "01:45=1 02:00=2 02:30=3 02:45=4 02:00=5 02:15=6 02:30=7 02:45=8"), Read.Berlin).Brief()
        );

    [Theory]
    [InlineData(Autumn, "01:30=1 02:00=2 02:30=3 02:00=4 02:30=5 03:00=6 03:30=7", "2024-10-26 23:00 30: 1 2 3 4 5 6 7")]
    [InlineData(Autumn, "01:30=1 02:00=2 02:30=3 03:00=4 02:30=5 03:00=6 03:30=7", "2024-10-26 23:00 30: 1 2 3 4 5 6 7")]
    [InlineData(Spring, "01:00=1 01:30=2 03:00=3 03:30=4 04:00=5", "2024-03-30 23:30 30: 1 2 3 4 5")]
    [InlineData(Spring, "01:00=1 01:30=2 02:00=3 03:30=4 04:00=5", "2024-03-30 23:30 30: 1 2 3 4 5")]
    public void An_end_stamp_at_the_change_may_be_on_either_clock(string day, string rows, string readings) =>
        Assert.Equal($"meter {readings}", Read.Text(Day(day, rows), Ends).Brief());

    [Theory]
    [InlineData("02:00=0 02:30=0")]
    [InlineData("02:00=1 02:30=2")]
    public void A_padded_hour_is_left_out_with_a_warning(string padding)
    {
        Read read = Read.Text(Day(Spring, $"01:00=1 01:30=2 {padding} 03:00=3 03:30=4"), Read.Berlin);

        Assert.Equal("meter 2024-03-31 00:00 30: 1 2 3 4", read.Brief());
        Assert.Contains("skip on 2024-03-31 is padded, from line 4", read.Notes);
    }

    [Fact]
    public void Real_values_in_the_skipped_hour_put_the_zone_in_doubt()
    {
        string text = Day(Spring, "01:00=1 01:30=2 02:00=7 02:30=8 03:00=3");

        Assert.Contains("Line 4 has a reading in an hour that does not exist", Read.Refusal(text, Read.Berlin));
        Assert.Equal(
            "meter 2024-03-31 00:00 30: 1 2 7 8 3",
            Read.Text(text, Read.Berlin with { FileTimeZone = "UTC+1" }).Brief()
        );
        Assert.Equal(
            "meter 2024-03-31 00:00 30: 1 2 3",
            Read.Text(text, Read.Berlin with { SkippedHour = SkippedHour.Drop }).Brief()
        );
    }

    [Theory]
    [InlineData("1,2,{0},,")]
    [InlineData("1,2,{0},0,")]
    [InlineData("1,2,,{0},")]
    [InlineData("1,2,0,{0},")]
    public void A_short_day_in_fixed_columns_may_be_padded_at_the_change_or_at_the_end(string values)
    {
        string text =
            $"date,{string.Join(',', Enumerable.Range(1, 25).Select(hour => $"H{hour}"))}\n{Spring},{values.Replace("{0}", string.Join(',', Enumerable.Range(3, 21)))}";

        Assert.Equal(
            $"meter 2024-03-30 23:00 60: {string.Join(' ', Enumerable.Range(1, 23))}",
            Read.Text(text, Read.Berlin with { Unit = EnergyUnit.Kwh }).Brief()
        );
    }

    [Fact]
    public void A_long_day_in_too_few_columns_keeps_its_afternoon_and_warns()
    {
        Read read = Read.Text(
            $"date,hour,kwh\n{string.Concat(Enumerable.Range(1, 24).Select(hour => $"{Autumn},{hour},{hour % 9}\n"))}",
            Read.Berlin
        );

        Assert.StartsWith("meter 2024-10-26 22:00 60: 1 2 3 - 4 5", read.Brief());
        Assert.Contains("repeated hour only once", read.Notes);
    }

    [Theory]
    [InlineData("2024-01-18,24:00")]
    [InlineData("2024-01-18,00:00")]
    public void A_day_that_closes_at_midnight_shows_that_stamps_are_ends(string midnight) =>
        Assert.Equal(
            "meter 2024-01-18 21:00 60: 1 2 3 4",
            Read.Text($"date,time,kwh\n2024-01-18,22:00,1\n2024-01-18,23:00,2\n{midnight},3\n2024-01-19,01:00,4", Read.Utc)
                .Brief()
        );

    [Fact]
    public void An_interval_that_changes_is_added_up_to_the_longer()
    {
        IEnumerable<int> ends = Enumerable
            .Range(1, 96)
            .Select(step => step * 15)
            .Concat(Enumerable.Range(1, 48).Select(step => 1440 + (step * 30)));

        Read read = Read.Text(
            $"end,kw\n{string.Concat(ends.Select(minute => $"{new DateTime(2024, 1, 18).AddMinutes(minute):s}Z,3\n"))}"
        );

        Assert.Equal($"meter 2024-01-18 00:00 30: {string.Join(' ', Enumerable.Repeat(1.5, 96))}", read.Brief());
        Assert.Contains("15-minute and 30-minute", read.Notes);
    }

    [Fact]
    public void An_interval_is_converted_only_when_that_is_exact()
    {
        Read read = Read.Text(Day("2024-01-18", "00:00=0.1 00:15=0.2 00:30=1 01:00=2 01:15=3"), Read.Utc);

        Assert.Equal(
            "meter 2024-01-18 00:00 30: 0.3 - 5",
            (read with { Meters = [read.Meters[0].On(new TimeGrid(30))] }).Brief()
        );
        Assert.All([new TimeGrid(5), new TimeGrid(20), new TimeGrid(30, 10)], grid =>
            Assert.Contains("without guessing", Assert.Throws<InputException>(() => read.Meters[0].On(grid)).Message)
        );
    }

    [Fact]
    public void Readings_by_the_minute_become_five_minute_readings() =>
        Assert.Equal(
            "meter 2024-01-18 00:00 5: 10 35",
            Read.Text(
                    Day("2024-01-18", string.Join(' ', Enumerable.Range(0, 10).Select(minute => $"00:0{minute}={minute}"))),
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void A_meter_with_a_longer_interval_is_not_taken_for_one_with_gaps() =>
        Assert.Equal(
            [30, 60],
            Read.Text(
                    $"meter,time,kwh\n{string.Concat(Enumerable.Range(0, 96).Select(step => $"a,{new DateTime(2024, 1, 18).AddMinutes(30 * step):s}Z,1\nb,{new DateTime(2024, 1, 18).AddHours(step):s}Z,1\n"))}"
                )
                .Meters.Select(meter => meter.Grid.Minutes)
        );

    [Fact]
    public void One_stray_row_does_not_halve_the_interval() =>
        Assert.Contains(
            "line 102, column kwh: meter 'a' has a reading at 2024-01-08 03:30 UTC, off the 60-minute intervals",
            Read.Text(Synthetic.Hourly(100, ("a", _ => 1)).ToCsv() + "a,2024-01-08T03:30:00Z,1").Notes
        );

    [Fact]
    public void A_lone_reading_takes_the_interval_of_those_before() =>
        Assert.Equal(
            "meter 2024-01-18 00:00 15: 0.5",
            Read.Text("time,kw\n2024-01-18T00:00Z,2", settled: new TimeGrid(15)).Brief()
        );

    private static string Day(string day, string rows) =>
        $"time,kwh\n{string.Concat(rows.Split(' ').Select(row => $"{day} {row.Replace('=', ',')}\n"))}";
}
