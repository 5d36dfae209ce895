using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tests;

public class WeatherFileTests
{
    private static readonly Instant Issue = Instant.FromUtc(2024, 1, 17, 6, 0),
        Noon = Instant.FromUtc(2024, 1, 18, 12, 0);

    [Theory]
    [InlineData("issued_at,timestamp", "2024-01-17T06:00Z,2024-01-18T12:00Z")]
    [InlineData("timestamp,issued_at", "2024-01-18T12:00Z,2024-01-17T07:00+01:00")]
    [InlineData("Issue time,Time", "17.01.2024 07:00,18.01.2024 13:00")]
    [InlineData("run (UTC),time", "2024-01-17 06:00,2024-01-18 13:00")]
    [InlineData("forecast_reference_time,valid_time", "2024-01-17T06:00Z,2024-01-18T12:00Z")]
    [InlineData("reference time,forecast time", "2024-01-17T06:00Z,2024-01-18T12:00Z")]
    [InlineData("forecast_time,valid_time", "2024-01-17T06:00Z,2024-01-18T12:00Z")]
    [InlineData("forecast_time,timestamp", "2024-01-18T12:00Z,2024-01-17T06:00Z")]
    [InlineData("created_at,timestamp", "2024-01-17T06:00Z,2024-01-18T12:00Z")]
    [InlineData("issue date,issue time,date,time", "2024-01-17,07:00,2024-01-18,13:00")]
    [InlineData("run_date,run_hour,time", "2024-01-17,7,2024-01-18T12:00Z")]
    [InlineData("init_time,time", "1705471200,1705579200")]
    public void The_time_of_issue_is_never_taken_for_the_rows_own(string headings, string cells)
    {
        string text = $"{headings},temp_c\n{cells},3";

        Assert.Equal(new WeatherRecord(Noon, 3) { IssuedAt = Issue }, Assert.Single(Rows(text)));
        Assert.Equal(FileContent.Weather, Recognition.Of(Text(text), "in").Content);
    }

    [Theory]
    [InlineData("forecast_time", "2024-01-18T12:00Z")]
    [InlineData("referenceTime", "2024-01-18T12:00Z")]
    [InlineData("timestamp,created_at", "2024-01-18T12:00Z,2024-01-20T06:00Z")]
    [InlineData("forecast_time_utc,forecast_time_local", "2024-01-18 12:00,2024-01-18 13:00")]
    [InlineData("issued_at,timestamp", ",2024-01-18T12:00Z")]
    public void Other_times_are_no_issue(string headings, string cells) =>
        Assert.Equal(new WeatherRecord(Noon, 3), Assert.Single(Rows($"{headings},temp_c\n{cells},3")));

    [Fact]
    public void An_issue_without_a_time_of_day_counts_from_the_end_of_its_day() =>
        Assert.Equal(Instant.FromUtc(2024, 1, 17, 22, 59, 59), Rows("issued,time,temp_c\n2024-01-17,2024-01-18T12:00Z,3")[0].IssuedAt);

    [Theory]
    [InlineData("location", "Ulm", "Ulm")]
    [InlineData("station_id,Station name", "44,Ulm", "Ulm")]
    [InlineData("region,City", "South,Ulm", "Ulm")]
    [InlineData("STATIONS_ID", "44", "44")]
    [InlineData("lat,lon", "48.4,350", "48.4, -10")]
    [InlineData("time zone", "UTC", "")]
    public void A_location_goes_by_many_headings(string headings, string cells, string name) =>
        Assert.Equal(name, Assert.Single(Rows($"{headings},time,wind_speed\n{cells},2024-01-18T12:00Z,3")).Location);

    [Fact]
    public void Repeats_are_averaged_only_within_a_location_and_issue() =>
        Assert.Equal(
            [("A", null, 2), ("B", null, 10), ("A", Issue, 20)],
            Rows("town,issued,date,temp_c\nA,,2024-01-18 13:00,1\nB,,2024-01-18 13:00,10\na,,2024-01-18 13:00,3\nA,2024-01-17T06:00Z,2024-01-18 13:00,20")
                .Select(row => (row.Location, row.IssuedAt, row.TemperatureC))
        );

    [Fact]
    public void Each_location_has_its_own_repeated_hour_and_its_own_days()
    {
        IReadOnlyList<WeatherRecord> hours = Rows(
            "site,time,temp_c\nA,2024-10-27 02:00,1\nB,2024-10-27 02:00,2\nA,2024-10-27 02:00,3\nB,2024-10-27 02:00,4"
        );

        Assert.Equal([(0, 1f), (0, 2), (1, 3), (1, 4)], hours.Select(row => (row.Time.InUtc().Hour, row.TemperatureC)));
        Assert.Equal(2, Rows("site,date,temp_c\nA,2024-01-18,1\nB,2024-01-18,2").Count);
    }

    [Fact]
    public void A_location_that_is_written_once_holds_for_the_rows_below() =>
        Assert.All(
            Rows("location,time,temp_c\nUlm,2024-01-18T00:00Z,1\n,2024-01-18T01:00Z,1\n,2024-01-18T02:00Z,1"),
            row => Assert.Equal("Ulm", row.Location)
        );

    [Theory]
    [InlineData("cloud_cover_pct", "4", 4)]
    [InlineData("cloud", "50", 50)]
    [InlineData("Cloud cover (oktas)", "4", 50)]
    [InlineData("Bedeckungsgrad (Achtel)", "9", 100)]
    [InlineData("clouds (tenths)", "4", 40)]
    [InlineData("tcc", "0.25", 25)]
    public void Cloud_cover_becomes_a_percentage(string heading, string cell, float percent) =>
        Assert.Equal(percent, Rows($"time,{heading}\n2024-01-18T12:00Z,{cell}")[0].CloudCoverPercent);

    [Fact]
    public void Low_cloud_cover_without_a_unit_is_oktas_only_if_the_values_or_the_user_say_so()
    {
        static string Hours(int count) =>
            $"time,cloud\n{string.Concat(Enumerable.Range(0, count).Select(hour => $"{Noon + Duration.FromHours(hour)},{8 - (hour % 9)}\n"))}";

        Assert.Equal(100, Rows(Hours(48))[0].CloudCoverPercent);
        Assert.Contains("may not be in percent", Assert.Throws<InputException>(() => Rows(Hours(3))).Message);
        Assert.Equal(8, Rows(Hours(3), Read.Berlin with { CloudUnit = CloudUnit.Percent })[0].CloudCoverPercent);
    }

    [Theory]
    [InlineData("issued_at,lead,temp_c\n2024-01-17T06:00Z,24,3", "'issued_at' is when it was forecast")]
    [InlineData("reference_time,step,temp_c\n2024-01-17T06:00Z,24,3", "'reference_time' is when it was forecast")]
    [InlineData("issued_at,time,temp_c\nsoon,2024-01-18T12:00Z,3", "line 2, column issued_at: 'soon' is not a time of issue")]
    [InlineData("time,lat,lon,temp_c\n2024-01-18T12:00Z,95,8,3", "'95' is not a latitude")]
    [InlineData("time,cloud (oktas)\n2024-01-18T12:00Z,40", "40 is not a cloud cover in oktas")]
    [InlineData("time,temp_c\n2024-01-18T12:00Z,", "has times but no weather")]
    public void What_cannot_be_right_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Rows(text)).Message);

    [Theory]
    [InlineData("wind_speed_ms,solar_wm2", FileContent.Weather)]
    [InlineData("wind speed,wind direction", FileContent.Weather)]
    [InlineData("location,cloud", FileContent.Weather)]
    [InlineData("Solar (W/m²),pressure", FileContent.Weather)]
    [InlineData("solar,house 2", FileContent.Readings)]
    [InlineData("St Cloud,Sun Valley", FileContent.Readings)]
    [InlineData("kwh,humidity", FileContent.Readings)]
    public void Any_measure_marks_a_weather_file(string headings, FileContent content) =>
        Assert.Equal(content, Recognition.Of(Text($"time,{headings}\n2024-01-18 00:00,1,3\n2024-01-18 00:30,1,3"), "in").Content);

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        WeatherRecord[] rows =
        [
            new(Instant.FromUtc(2024, 1, 18, 0, 0), -2.5f) { IsWholeDay = true },
            new(Noon, float.NaN, 80, 1.25f, 300, 4) { Location = "=Ulm, \"old\"", Coordinates = new(48.4, -9.98) },
            new(Noon, 3) { Location = "Zeitz", IssuedAt = Issue },
        ];
        using var text = new StringWriter();

        WeatherCsv.Write(text, rows.Reverse());

        Assert.Equal(rows, Rows(text.ToString()));
    }

    private static IReadOnlyList<WeatherRecord> Rows(string text, ReadingOptions? options = null) =>
        WeatherFile.Read(Text(text), new FileReport("in.csv", options ?? Read.Berlin));

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
