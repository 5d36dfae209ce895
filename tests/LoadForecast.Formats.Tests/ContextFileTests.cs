using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Context;
using NodaTime;

namespace LoadForecast.Formats.Tests;

public class ContextFileTests
{
    [Fact]
    public void Weather_takes_the_optional_columns_that_are_there() =>
        Assert.Equal(
            new WeatherRecord(Instant.FromUtc(2024, 1, 8, 6, 0), -2.5f, WindSpeedMs: 4),
            Assert.Single(WeatherCsv.Read(Text("timestamp,wind_speed_ms,temperature_c\n2024-01-08T06:00:00Z,4,-2.5"), "w.csv"))
        );

    [Fact]
    public void A_date_alone_is_a_whole_day() =>
        Assert.Equal(
            new WeatherRecord(Instant.FromUtc(2024, 1, 8, 0, 0), 3) { IsWholeDay = true },
            Assert.Single(WeatherCsv.Read(Text("timestamp,temperature_c\n2024-01-08,3"), "w.csv"))
        );

    [Theory]
    [InlineData("2024-01-08,3\n2024-01-08,4", "line 3, column timestamp: 2024-01-08 comes twice")]
    [InlineData("1024-01-08,3", "is not a time from 1970 to 2099")]
    public void A_date_that_cannot_be_a_whole_day_is_refused(string rows, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => WeatherCsv.Read(Text($"timestamp,temperature_c\n{rows}"), "w.csv")).Message
        );

    [Fact]
    public void A_temperature_that_cannot_be_Celsius_is_refused() =>
        Assert.Contains(
            "line 2, column temperature_c: 75 is not an air temperature in Celsius",
            Assert
                .Throws<InputException>(() => WeatherCsv.Read(Text("timestamp,temperature_c\n2024-01-08T06:00:00Z,75"), "w.csv"))
                .Message
        );

    [Fact]
    public void Holidays_are_ISO_dates_and_nothing_is_guessed()
    {
        Assert.Equal([new LocalDate(2024, 12, 25)], HolidaysCsv.Read(Text("name,date\nChristmas,2024-12-25"), "h.csv"));
        Assert.Contains(
            "'01/02/2024' is not a date",
            Assert.Throws<InputException>(() => HolidaysCsv.Read(Text("date\n01/02/2024"), "h.csv")).Message
        );
    }

    [Fact]
    public void Every_other_column_is_an_attribute() =>
        Assert.Equal(
            new Dictionary<string, string> { ["tariff"] = "ToU" },
            AttributesCsv.Read(Text("Tariff,meter_id,region\nToU,a,"), "m.csv")["a"]
        );

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
