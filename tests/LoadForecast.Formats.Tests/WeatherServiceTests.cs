using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using NodaTime;
using static LoadForecast.Formats.Tests.Hours;

namespace LoadForecast.Formats.Tests;

/// <summary>Made-up records in the layouts of weather services.</summary>
public class WeatherServiceTests
{
    public const string Knmi =
            "# SOURCE: a test\n# STN,YYYYMMDD,   HH,   FH,    T,    Q,    U\n# \n  917,20240713,   12,   50, -105,  180,   88\n",
        Isd =
            "STATION,DATE,NAME,WND,TMP\n7,2024-07-13T12:00:00,Test,\"200,1,N,0050,1\",\"-0105,1\"\n7,2024-07-13T23:59:00,Test,\"999,9,9,9999,9\",\"+9999,9\"\n",
        OpenMeteo =
            "latitude,longitude,utc_offset_seconds,timezone\n52.5,13.4,3600,Europe/Berlin\n\ntime,temperature_2m (°C),wind_speed_10m (km/h)\n2024-07-13T13:00,-10.5,18\n";

    private const string Lcd = "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyWindSpeed\n";

    [Theory]
    [InlineData(Knmi, -10.5, 5)]
    [InlineData(Isd, -10.5, 5)]
    [InlineData(OpenMeteo, -10.5, 5)]
    [InlineData($"{Lcd}7,2024-07-13T07:00:00,FM-15,23,10\n7,2024-07-13T23:59:00,SOD,,\n", -5, 4.47)]
    [InlineData($"{Lcd}7,2024-07-13T07:00:00,FM-15,23.3,5.0\n", 23.3, 5)]
    [InlineData(
        "Longitude (x),Latitude (y),Station Name,Date/Time (LST),Time (LST),Temp (°C),Temp Flag,Wind Dir (10s deg),Wind Spd (km/h)\n-79.0,43.0,TEST,2024-07-13 07:00,07:00,-10.5,,22,18\n",
        -10.5,
        5
    )]
    public void Each_has_its_own_clock_and_units(string text, double celsius, double wind)
    {
        WeatherRecord record = Assert.Single(Records(text, new FileReport("in.csv", new() { TimeZone = "America/Toronto" })));

        Assert.Equal(
            (Instant.FromUtc(2024, 7, 13, 12, 0), celsius, wind),
            (record.Time, Math.Round(record.TemperatureC, 2), Math.Round(record.WindSpeedMs, 2))
        );
        Assert.Equal(FileContent.Weather, Recognition.Of(new MemoryStream(Encoding.UTF8.GetBytes(text)), "in.csv").Content);
    }

    [Fact]
    public void Joules_in_an_hour_become_watts() =>
        Assert.Equal(500, Records(Knmi, new FileReport("in.csv", new()))[0][WeatherMeasure.Sunshine]);

    [Theory]
    [InlineData("Humidity")]
    [InlineData("Rel Hum")]
    public void Humidity_may_have_its_percent_sign(string heading) =>
        Assert.Equal(
            [88, 0.5f],
            Records($"time,{heading}\n{At(0)},88.0%\n{At(1)},0.5 %", new FileReport("in.csv", Read.Utc))
                .Select(record => record[WeatherMeasure.Humidity])
        );

    [Theory]
    [InlineData("12s")]
    [InlineData("99")]
    public void One_flagged_or_impossible_value_is_set_aside(string odd)
    {
        var report = new FileReport("in.csv", Read.Utc);

        IReadOnlyList<WeatherRecord> records = Records(
            Table("time,temperature_c", hour => $"{At(hour)},{(hour == 5 ? odd : "12")}"),
            report
        );

        Assert.Equal(
            Enumerable.Range(0, Count).Select(hour => hour == 5 ? float.NaN : 12),
            records.Select(record => record.TemperatureC)
        );
        Assert.Contains(report.Notes, note => note.Text.StartsWith("Set aside: in.csv, line 7", StringComparison.Ordinal));
    }

    [Fact]
    public void Standard_time_all_year_shows_when_the_clocks_change()
    {
        static string Night(string day) => Table("time,temperature_c", hour => $"{day} {hour:00}:00,5", 6);
        var autumn = new FileReport("in.csv", Read.Berlin);

        Records(Night("2024-10-27"), autumn);

        Assert.Contains(autumn.Notes, note => note.Text.Contains("repeated hour only once"));
        Assert.Contains(
            "standard time all year",
            Assert.Throws<InputException>(() => Records(Night("2024-03-31"), new FileReport("in.csv", Read.Berlin))).Message
        );
        Assert.Equal(
            5,
            Records(Night("2024-03-31"), new FileReport("in.csv", Read.Berlin with { SkippedHour = SkippedHour.Drop })).Count
        );
    }

    private static IReadOnlyList<WeatherRecord> Records(string text, FileReport report) =>
        WeatherFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), report);
}
