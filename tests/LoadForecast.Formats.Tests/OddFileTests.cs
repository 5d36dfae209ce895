using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using static LoadForecast.Formats.Tests.Hours;

namespace LoadForecast.Formats.Tests;

/// <summary>Odd rows, shapes, clocks and units.</summary>
public class OddFileTests
{
    private static string Plain(int hour) => $"{At(hour)};{Kwh(hour)}";

    [Theory]
    [InlineData("Meter exchanged today", "line 33 is a note")]
    [InlineData(";98.5", "line 33, column time: the time is blank")]
    [InlineData("2024-05-14 06:44:10;0.1", "line 33, column kWh: meter 'meter' has a reading at 2024-05-14 06:44 UTC")]
    [InlineData("2024-05-14 06:30:25;0.1", "line 33, column time: '2024-05-14 06:30:25' is not")]
    [InlineData("2024-05-14 06:30;0.1", "line 33, column kWh")]
    [InlineData("2024-05-13 23:59;0.1", "line 33, column kWh")]
    [InlineData("2024-13-45 06:00;0.1", "line 33, column time")]
    public void One_odd_row_is_set_aside_with_its_line(string odd, string note)
    {
        Read read = Read.Text(Table("time;kWh", hour => hour == 30 ? $"{Plain(hour)}\n{odd}" : Plain(hour)), Read.Utc);

        Assert.Equal(Brief("meter"), read.Brief());
        Assert.Matches($"Set aside: (in.csv, )?{note}", read.Notes);
    }

    [Fact]
    public void Each_flagged_value_is_listed_and_missing()
    {
        Read read = Read.Text(Table("time;kWh", hour => hour switch
                {
                    5 => $"{Plain(hour)}*",
                    9 => $"{At(hour)};#DIV/0!",
                    _ => Plain(hour),
                }), Read.Utc);

        Assert.Equal(Brief("meter", missing: [5, 9]), read.Brief());
        Assert.Matches("(?s)line 7, column kWh.*line 11, column kWh", read.Notes);
    }

    [Fact]
    public void A_remark_beside_a_row_is_not_its_end() =>
        Assert.Equal(
            Brief("meter"),
            Read.Text(Table("time;kWh;;", hour => $"{Plain(hour)};{(hour == 7 ? "worked out" : "")};"), Read.Utc).Brief()
        );

    [Theory]
    [InlineData("{0};lots", "line 3, column kWh: 'lots' is not a plain number. Correct it")]
    [InlineData("soon;1", "line 3, column time: 'soon' is not a date")]
    public void Many_odd_rows_refuse_the_file(string odd, string message) =>
        Assert.Contains(
            message,
            Read.Refusal(Table("time;kWh", hour => hour % 6 == 1 ? string.Format(null, odd, At(hour)) : Plain(hour)), Read.Utc)
        );

    [Fact]
    public void A_file_that_ends_within_a_time_was_cut_short() =>
        Assert.Contains("line 74", Read.Refusal($"{Table("time;kWh", Plain)}2024-05", Read.Utc));

    [Fact]
    public void A_daily_table_may_stand_beside_the_hourly_one() =>
        Assert.Equal(
            Brief("meter"),
            Read.Text(
                    Table("from;to;kWh;from;to;kWh", hour =>
                        $"{(hour < 3 ? $"{At(24 * hour)};{At(24 * (hour + 1))};40" : ";;")};{At(hour)};{At(hour + 1)};{Kwh(hour)}"
                    ),
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void Two_meters_tables_may_stand_side_by_side() =>
        Assert.Equal(
            $"{Brief("a")} | {Brief("b", hour => Other(Count - 1 - hour))}",
            Read.Text(
                    Table("meter;time;kWh;meter;time;kWh", hour => $"a;{Plain(hour)};b;{At(Count - 1 - hour)};{Other(hour)}"),
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void Dates_may_be_heading_rows() =>
        Assert.Equal(
            Brief("meter"),
            Read.Text(
                    Table("time;kWh", hour =>
                        $"{(hour % 24 == 0 ? $"{Time(hour):dd/MM/yyyy};\n" : "")}{Time(hour):HH:mm};{Kwh(hour)}"
                    ),
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void Whole_lines_may_sit_in_one_cell() =>
        Assert.Equal(
            Brief("0042"),
            Read.Text(Table("\"EAN;time;kWh\",", hour => $"\"=0042;{Plain(hour).Replace('.', ',')}\","), Read.Utc).Brief()
        );

    [Theory]
    [InlineData("UTC offset;+02:00\ntime;kWh", 2)]
    [InlineData("Times are UTC+1\ntime;kWh", 1)]
    [InlineData("All times in local standard time\ntime;kWh", 1)]
    [InlineData("Zeit (Normalzeit);kWh", 1)]
    public void A_clock_that_is_stated_goes_before_the_meters_zone(string header, int ahead) =>
        Assert.Equal(
            Brief("meter"),
            Read.Text(Table(header, hour => $"{At(hour + ahead)};{Kwh(hour)}"), Read.Berlin with { Stamps = StampSide.Start })
                .Brief()
        );

    [Fact]
    public void Minutes_that_run_through_midnight_are_no_end_stamps() =>
        Assert.StartsWith(
            "meter 2024-05-13 00:00 10: 1 1",
            Read.Text(
                    Table(
                        "time;kWh",
                        row => $"{Time(0).AddMinutes(row < 714 ? 10 * row : 7140 + (row - 714)):yyyy-MM-dd HH:mm};1",
                        834
                    ),
                    Read.Utc
                )
                .Brief()
        );

    [Theory]
    [InlineData("Load (??kW)")]
    [InlineData("Load (\uFFFD\uFFFDkW)")]
    [InlineData("Load (Tsd. kWh)")]
    [InlineData("Load MkWh")]
    [InlineData("Load (kWh/m2)")]
    [InlineData("Annex (kWh);Barn (kWh x 1000)")]
    public void A_unit_that_is_not_fully_understood_is_asked_about(string heading) =>
        Assert.Contains(
            "The unit is unclear",
            Read.Refusal(
                Table($"time;{heading}", hour => Plain(hour) + (heading.Contains(';') ? $";{Other(hour)}" : "")),
                Read.Utc
            )
        );

    [Fact]
    public void A_factor_answers_for_a_multiple_of_a_unit() =>
        Assert.Equal(
            Brief("meter", hour => 10_000 * Kwh(hour)),
            Read.Text(Table("time;実績(万kW)", Plain), Read.Utc with { Unit = EnergyUnit.Kw, Factor = 10_000 }).Brief()
        );

    [Theory]
    [InlineData(1, "1 second apart")]
    [InlineData(30, "30 seconds apart")]
    public void Seconds_are_too_short(int seconds, string message) =>
        Assert.Contains(message, Read.Refusal(Table("time;kW", row => $"{Time(0).AddSeconds(row * seconds):s};1"), Read.Utc));

    [Theory]
    [InlineData("date,name\n", FileContent.Holidays)]
    [InlineData("time,temperature\n", FileContent.Weather)]
    [InlineData("meter_id,timestamp,kwh\n", FileContent.Readings)]
    [InlineData("meter_id,tariff\n", FileContent.Attributes)]
    [InlineData("tariff,industry\nToU,Food\nFlat,Steel", FileContent.Attributes)]
    [InlineData("time,humidity\n2024-05-13 00:00,88.0%\n2024-05-13 01:00,87.5%", FileContent.Weather)]
    public void An_empty_or_incomplete_file_is_known_by_its_headings(string text, FileContent content) =>
        Assert.Equal(content, Recognition.Of(Stream(text), "in.csv").Content);

    [Fact]
    public void What_holidays_and_attributes_lack_is_named()
    {
        var report = new FileReport("in.csv", new());

        Assert.Empty(HolidayFile.Read(Stream("date,name\n"), report));
        Assert.Contains("no holidays", Assert.Single(report.Notes).Text);
        Assert.Contains(
            "none is named like meter_id",
            Assert.Throws<InputException>(() => AttributeFile.Read(Stream("tariff,industry\nToU,Food"), report)).Message
        );
    }

    [Fact]
    public void A_total_among_attributes_is_no_meter() =>
        Assert.Equal(
            ["a"],
            AttributeFile.Read(Stream("meter_id,annual_kwh\na,3500\nTotal,3500\n---"), new FileReport("in.csv", new())).Keys
        );

    private static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));
}
