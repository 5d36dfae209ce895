using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Market;

namespace LoadForecast.Formats.Tests;

public class MarketFileTests
{
    [Theory]
    [InlineData(
        "timestamp,day_ahead,short,long\n2024-06-13T10:00Z,-5.5,80,-60\n2024-06-13T11:00Z,40,90,10",
        "-5.5 40|80 90|-60 10"
    )]
    [InlineData(
        "Zeit;Spot (€/MWh);reBAP (€/MWh)\n13.06.2024 12:00;-5,5;1.080,25\n13.06.2024 13:00;40,0;-90,5",
        "-5.5 40|1080.25 -90.5|1080.25 -90.5"
    )]
    [InlineData("time,Day-ahead price (ct/kWh)\n2024-06-13 12:00,-0.5\n2024-06-13 13:00,4", "-5 40||")]
    [InlineData(
        "time,System Sell Price,System Buy Price,Net Imbalance Volume (MWh)\n2024-06-13 12:00,£1.50,£2.50,300\n2024-06-13 13:00,£3.00,£4.00,-20",
        "|2.5 4|1.5 3"
    )]
    public void Prices_are_read_as_markets_write_them(string text, string expected)
    {
        Prices prices = Of(text, PriceFile.Read);

        Series[] kinds = [prices.DayAhead, prices.ShortPrice, prices.LongPrice];
        Assert.Equal(expected, string.Join('|', kinds.Select(kind => string.Join(' ', kind.Values.ToArray()))));
        Assert.Equal("2024-06-13T10:00:00Z 60", Start(prices.Grid, Series.Overlay(kinds)));
    }

    [Theory]
    [InlineData("start,end,spot", "2024-06-13T0{0}:00+02:00,2024-06-13T0{1}:00+02:00")]
    [InlineData("date,from,to,spot", "13.06.2024,0{0}:00,0{1}:00")]
    [InlineData("MTU (CET/CEST),Day-ahead Price [EUR/MWh]", "13.06.2024 0{0}:00 - 13.06.2024 0{1}:00")]
    public void A_row_with_a_start_and_an_end_goes_by_its_start_also_at_midnight(string header, string times)
    {
        string rows = string.Concat(
            Enumerable.Range(0, 4).Select(hour => $"\n{times.Replace("{0}", $"{hour}").Replace("{1}", $"{hour + 1}")},{hour + 5}")
        );

        Prices prices = PriceFile.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(header + rows)),
            new FileReport("in.csv", header.Contains("CET") ? Read.Utc : Read.Berlin)
        );

        Assert.Equal("2024-06-12T22:00:00Z 60", Start(prices.Grid, prices.DayAhead));
        Assert.Equal([5, 6, 7, 8], prices.DayAhead.Values.ToArray());
    }

    [Fact]
    public void Settlement_periods_count_from_local_midnight_on_a_day_of_25_hours()
    {
        Prices prices = Of(
            $"date,period,imbalance price\n{string.Concat(Enumerable.Range(1, 50).Select(period => $"2024-10-27,{period},{period}\n"))}",
            PriceFile.Read
        );

        Assert.Equal("2024-10-26T22:00:00Z 30", Start(prices.Grid, prices.ShortPrice));
        Assert.Equal(Enumerable.Range(1, 50).Select(period => (float)period), prices.LongPrice.Values.ToArray());
    }

    [Theory]
    [InlineData("timestamp,kwh\n2024-06-13T10:00Z,1500\n2024-06-13T10:30Z,2000")]
    [InlineData("Time;Forecast (MW)\n13.06.2024 12:00;3,0\n13.06.2024 12:30;4,0")]
    [InlineData(
        "meter_id,timestamp,kwh\na,2024-06-13T10:00Z,1000\na,2024-06-13T10:30Z,1000\nb,2024-06-13T10:00Z,500\nb,2024-06-13T10:30Z,1000"
    )]
    [InlineData(
        "meter_id,timestamp,kwh\na,2024-06-13T10:00Z,7\na,2024-06-13T10:30Z,7\n(total),2024-06-13T10:00Z,1500\n(total),2024-06-13T10:30Z,2000"
    )]
    public void A_rivals_total_is_the_same_in_any_unit_and_never_counted_twice(string text)
    {
        ExternalIssue issue = Assert.Single(Of(text, ExternalForecastFile.Read));

        Assert.Equal("2024-06-13T10:00:00Z 30", Start(issue.Grid, issue.Kwh));
        Assert.Equal([1500, 2000], issue.Kwh.Values.ToArray());
    }

    [Fact]
    public void Every_issue_of_a_rival_is_kept()
    {
        IReadOnlyList<ExternalIssue> issues = Of(
            "issued_at,timestamp,kwh\n2024-06-12T06:00Z,2024-06-13T10:00Z,1\n2024-06-12T06:00Z,2024-06-13T11:00Z,2\n2024-06-12T18:00Z,2024-06-13T10:00Z,3",
            ExternalForecastFile.Read
        );

        Assert.Equal(
            ["2024-06-12T06:00:00Z: 1 2", "2024-06-12T18:00:00Z: 3"],
            issues.Select(issue => $"{issue.IssuedAt}: {string.Join(' ', issue.Kwh.Values.ToArray())}")
        );
    }

    [Theory]
    [InlineData(true, "timestamp,day_ahead,short,long", "no prices")]
    [InlineData(true, "timestamp,a,b\n2024-06-13T10:00Z,1,2\n2024-06-13T11:00Z,1,2", "none is called day_ahead")]
    [InlineData(true, "timestamp,spot\n2024-06-13T10:00Z,1\n2024-06-13T11:00Z,1\n2024-06-13T11:00Z,2", "has come before")]
    [InlineData(false, "timestamp,forecast\n2024-06-13T10:00Z,1\n2024-06-13T11:00Z,1", "The unit is unclear")]
    [InlineData(false, "timestamp,low kwh,high kwh\n2024-06-13T10:00Z,1,2\n2024-06-13T11:00Z,1,2", "mark the one")]
    public void What_is_ambiguous_is_refused_with_its_cause(bool isOfPrices, string text, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => isOfPrices ? Of(text, PriceFile.Read) : Of(text, ExternalForecastFile.Read))
                .Message
        );

    private static string Start(TimeGrid grid, Series values) => $"{grid.StartOf(values.First)} {grid.Minutes}";

    private static T Of<T>(string text, Func<Stream, FileReport, T> read) =>
        read(new MemoryStream(Encoding.UTF8.GetBytes(text)), new FileReport("in.csv", Read.Berlin));
}
