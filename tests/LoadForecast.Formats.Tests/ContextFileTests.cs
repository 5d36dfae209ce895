using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tests;

public class ContextFileTests
{
    [Theory]
    [InlineData("timestamp,wind_speed_ms,temperature_c\n2024-01-18T06:00:00Z,4,-2.5")]
    [InlineData(
        "Station 12\nDatum;Uhrzeit;Taupunkt;Lufttemperatur (°C);Wind [km/h];Luftfeuchte\n18.01.2024;07:00;-8;-2,5;14,4;-999"
    )]
    [InlineData("date,dew point,Temp,wind direction,wind speed\n,°F,°F,deg,m/s\n01/18/2024 7:00 AM,20,27.5,180,4")]
    [InlineData("time (UTC),t2m,wind\n2024-01-18 06:00,270.65,4")]
    public void The_same_weather_however_it_is_written(string text)
    {
        WeatherRecord record = Assert.Single(WeatherFile.Read(Text(text), Report()));

        Assert.Equal(
            new WeatherRecord(Instant.FromUtc(2024, 1, 18, 6, 0), -2.5f, WindSpeedMs: 4),
            record with
            {
                WindSpeedMs = MathF.Round(record.WindSpeedMs, 4),
            }
        );
    }

    [Fact]
    public void A_date_alone_is_a_whole_day() =>
        Assert.Equal(
            new WeatherRecord(Instant.FromUtc(2024, 1, 8, 0, 0), 3) { IsWholeDay = true },
            Assert.Single(WeatherFile.Read(Text("timestamp,temperature_c\n2024-01-08,3"), Report()))
        );

    [Theory]
    [InlineData("01:00,1 02:00,2 02:00,3 03:00,4")]
    [InlineData("03:00,4 02:00,3 02:00,2 01:00,1")]
    public void Weather_in_the_repeated_hour_keeps_its_order(string rows) =>
        Assert.Equal(
            [1, 2, 3, 4],
            WeatherFile
                .Read(Text($"time,temp_c\n{string.Concat(rows.Split(' ').Select(row => $"2024-10-27 {row}\n"))}"), Report())
                .OrderBy(record => record.Time)
                .Select(record => record.TemperatureC)
        );

    [Theory]
    [InlineData("temperature_c", "2024-01-08,3\n2024-01-08,4", "line 3, column timestamp: 2024-01-08 comes twice")]
    [InlineData("temperature_c", "2024-01-07,3\n2024-01-08,3\n1024-01-08,3", "is not a date or time from 1970 to 2099")]
    [InlineData("temperature_c", "2024-01-08T06:00Z,75", "line 2, column temperature_c: 75 is not an air temperature in Celsius")]
    [InlineData("temperature", "2024-01-08T06:00Z,35", "may be Celsius or Fahrenheit")]
    [InlineData("rain", "2024-01-08T06:00Z,35", "none holds temperature, humidity")]
    public void Weather_that_is_faulty_or_open_is_refused(string column, string rows, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => WeatherFile.Read(Text($"timestamp,{column}\n{rows}"), Report())).Message
        );

    [Theory]
    [InlineData("name,date\nChristmas,2024-12-25\nBoxing Day,2024-12-26")]
    [InlineData("25/12/2024\n26/12/2024")]
    [InlineData("Public holidays\n\nHoliday;Date\nChristmas;Wednesday, 25 December 2024\nBoxing Day;Thursday, 26 December 2024")]
    [InlineData("from,to,name\n2024-12-25,2024-12-26,Christmas")]
    public void The_same_holidays_however_they_are_written(string text) =>
        Assert.Equal([new LocalDate(2024, 12, 25), new LocalDate(2024, 12, 26)], HolidayFile.Read(Text(text), Report()));

    [Fact]
    public void A_holiday_whose_date_order_is_open_is_not_guessed() =>
        Assert.Contains(
            "date order is unclear",
            Assert.Throws<InputException>(() => HolidayFile.Read(Text("date\n01/05/2024"), Report())).Message
        );

    [Theory]
    [InlineData("Tariff,meter_id,Account manager,region\nToU,007,Ann,")]
    [InlineData("Customers in May\n\nNMI;tariff;account manager\n=\"007\";ToU;Ann")]
    public void Every_other_column_is_an_attribute(string text) =>
        Assert.Equal(
            new Dictionary<string, string> { ["tariff"] = "ToU", ["account_manager"] = "Ann" },
            AttributeFile.Read(Text(text), Report())["007"]
        );

    [Fact]
    public void An_id_among_attributes_is_read_as_it_is_among_readings() =>
        Assert.Equal("a b", Assert.Single(AttributeFile.Read(Text("meter_id,tariff\na\u00a0b,ToU"), Report())).Key);

    [Theory]
    [InlineData("meter_id,timestamp,kwh,temperature\na,2024-01-18T00:00Z,1,3\nb,2024-01-18T00:00Z,1,3", FileContent.Readings)]
    [InlineData("meter,date,kwh\na,2024-01-18,1\nb,2024-01-18,1", FileContent.Readings)]
    [InlineData("time,a,b\n2024-01-18 00:00,1,3\n2024-01-18 00:30,1,3", FileContent.Readings)]
    [InlineData("time,temperature_c,solar_wm2\n2024-01-18 00:00,1,3\n2024-01-18 00:30,1,3", FileContent.Weather)]
    [InlineData("name,date\nChristmas,2024-12-25\nBoxing Day,2024-12-26", FileContent.Holidays)]
    [InlineData("meter_id,tariff\na,ToU\nb,Flat", FileContent.Attributes)]
    [InlineData(
        "mpan,industry,contract start,annual kWh,manager\n1,Food,2020-01-01,5000,Ann\n2,Steel,2021-05-01,9000,Bo",
        FileContent.Attributes
    )]
    public void What_a_file_holds_is_known_by_its_content(string text, FileContent content) =>
        Assert.Equal(content, Recognition.Of(Text(text), "in").Content);

    private static FileReport Report() => new("in.csv", Read.Berlin);

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
