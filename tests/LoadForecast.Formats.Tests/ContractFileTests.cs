using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tests;

public class ContractFileTests
{
    [Theory]
    [InlineData("meter_id,supply_from,supply_to,annual_kwh\na,2024-01-13,2024-03-31,3500\nb,2024-02-01,,")]
    [InlineData("Meter ID;Supply From;Supply To;Annual (kWh)\na;13.01.2024;31.03.2024;3500,0\nb;01.02.2024;31.12.9999;n/a")]
    [InlineData("meter_id,supply-from,supply-to,annual kWh\na,1/13/2024,3/31/2024,\"3,500.0\"\nb,2/1/2024,12/31/2999,")]
    [InlineData("meter_id,supply_from,supply_to,annual_kwh\na,13/01/2024,31/03/2024,3500 kWh\nb,01/02/2024,NULL,")]
    [InlineData("meter_id,supply_from,supply_to,annual_kwh\na,20240113,20240331,3500\nb,20240201,99991231,")]
    [InlineData(
        "meter_id,supply_from,supply_to,annual_kwh\na,2024-01-13 00:00:00,2024-03-31T23:59:59Z,3.5e3\nb,1 Feb 2024,open,"
    )]
    [InlineData("meter_id,supply_from,supply_to,annual_kwh\na,45304,45382,3500\nb,45323,,")]
    public void Dates_and_annual_use_are_read_as_people_write_them(string text)
    {
        var meters = Read(text);

        Assert.Equal(Synthetic.Settings("supply_from=2024-01-13 supply_to=2024-03-31 annual_kwh=3500"), meters["a"]);
        Assert.Equal(Synthetic.Settings("supply_from=2024-02-01 supply_to=open"), meters["b"]);
        Assert.Equal(FileContent.Attributes, Recognition.Of(Text(text), "in").Content);
    }

    [Fact]
    public void A_meter_may_have_a_row_for_each_period_and_the_latest_gives_its_tariff()
    {
        const string Rows = "meter_id,supply_from,supply_to,tariff\na,2024-09-01,,ToU\na,2024-01-01,2024-03-31,Flat";

        Assert.Equal(
            new Dictionary<string, string>
            {
                ["tariff"] = "ToU",
                ["supply_from"] = "2024-01-01; 2024-09-01",
                ["supply_to"] = "2024-03-31; open",
            },
            Read(Rows)["a"]
        );
        Assert.Equal(FileContent.Attributes, Recognition.Of(Text(Rows), "in").Content);
    }

    [Fact]
    public void Readings_stay_readings_beside_a_column_of_supply_dates() =>
        Assert.Equal(
            FileContent.Readings,
            Recognition
                .Of(
                    Text(
                        "meter_id,timestamp,kwh,supply_from\na,2024-01-18T00:00Z,1,2020-01-01\na,2024-01-18T01:00Z,1,2020-01-01"
                    ),
                    "in"
                )
                .Content
        );

    [Theory]
    [InlineData("supply_from\na,01/02/2024\nb,01/03/2024\nc,01/04/2024", "may have the day or the month first")]
    [InlineData("supply_from,supply_to\na,2024-03-01,2024-02-01", "line 2, column supply_to: the supply ends before it starts")]
    [InlineData("supply_to\na,2024-02-30", "'2024-02-30' is not a local date")]
    [InlineData("supply_to\na,2024-03-31T22:00:00Z", "is not a local date")]
    [InlineData("annual_kwh\na,-5", "is not a year's use in kWh")]
    [InlineData("annual_kwh\na,3.5 MWh", "is not a year's use in kWh")]
    [InlineData("supply_from,supply_to\na,2024-01-01,2024-02-01\na,2024-01-01,2024-03-01", "is listed twice")]
    public void What_is_unclear_or_impossible_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => Read($"meter_id,{text}")).Message);

    [Theory]
    [InlineData("=SUM(A1)")]
    [InlineData("Smith, \"Top\" floor")]
    [InlineData("007")]
    public void What_a_meters_page_writes_is_read_back(string id)
    {
        SupplyPeriod[] periods = [new(null, new LocalDate(2024, 3, 31)), new(new LocalDate(2024, 9, 1), null)];

        Dictionary<string, string> read = MeterAttributes.Merge(
            Synthetic.Settings("supply_from=2020-01-01"),
            Read(ContractCsv.Of(id, periods, 1250))[id]
        );

        Assert.Equal(periods, Supply.In(read).Periods);
        Assert.Equal(1250, MeterAttributes.AnnualKwhIn(read));
        Assert.Empty(MeterAttributes.Merge(read, Read(ContractCsv.Of(id, [], null))[id]));
    }

    private static IReadOnlyDictionary<string, Dictionary<string, string>> Read(string text) =>
        AttributeFile.Read(Text(text), new FileReport("in.csv", new ReadingOptions()));

    private static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
