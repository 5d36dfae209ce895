using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using NodaTime;

namespace LoadForecast.Core.Tests.Customers;

public class SupplyTests
{
    [Fact]
    public void Both_ends_are_included_and_periods_that_touch_are_one()
    {
        var supply = Supply.In(Stated("2024-04-01; 2024-01-01; 2024-09-01 / 2024-04-30; 2024-03-31; open"));

        Assert.Equal("2024-01-01; 2024-09-01 / 2024-04-30; open", Written(supply.ToAttributes()));
        Assert.Equal(
            [false, true, true, false, true],
            new LocalDate[] { new(2023, 12, 31), new(2024, 1, 1), new(2024, 4, 30), new(2024, 5, 1), new(2090, 1, 1) }.Select(
                day => supply.Covers(day)
            )
        );
    }

    [Theory]
    [InlineData("2024-01-01 / ", " / 2024-06-30", "2024-01-01 / 2024-06-30")] // a list of leavers
    [InlineData("2024-01-01 / 2024-06-30", "2024-01-01 / ", "2024-01-01 / 2024-06-30")] // the list of starts again
    [InlineData("2024-01-01 / 2024-06-30", "2024-01-01 / open", "2024-01-01 / open")] // the customer stays after all
    [InlineData("2024-01-01 / 2024-06-30", "2024-09-01 / ", "2024-01-01; 2024-09-01 / 2024-06-30; open")] // and comes back
    [InlineData("2024-01-01 / 2024-12-31", "2025-01-01 / 2025-12-31", "2024-01-01 / 2025-12-31")] // a renewal
    [InlineData("2024-01-01; 2024-09-01 / 2024-06-30; open", "2024-01-01 / 2024-06-30", "2024-01-01 / 2024-06-30")] // called off
    [InlineData("2024-01-01; 2024-09-01 / 2024-06-30; open", " / 2024-05-31", "2024-01-01; 2024-09-01 / 2024-05-31; open")]
    [InlineData("2024-03-01 / open", "2024-04-01 / open", "2024-04-01 / open")] // the start is put off
    [InlineData("2024-01-01 / open", "2026-02-01 / 2027-01-31", "2024-01-01 / 2027-01-31")] // renewals that overlap
    [InlineData("2024-01-01 / 2024-12-31", "2024-12-31 / 2025-12-31", "2024-01-01 / 2025-12-31")]
    [InlineData("2024-01-01 / open", "2026-02-01 / ", "2024-01-01 / open")]
    [InlineData(" / 2024-12-31", "2024-12-31 / 2025-12-31", " / 2025-12-31")]
    [InlineData(" / 2024-12-31", "2024-01-01 / ", "2024-01-01 / 2024-12-31")]
    [InlineData("2024-03-01 / open", " / ", "2024-03-01 / open")]
    [InlineData("01/02/2024 / ", "2024-02-01 / ", "2024-02-01 / ")]
    public void A_newer_file_changes_what_it_states(string older, string newer, string merged) =>
        Assert.Equal(merged, Written(MeterAttributes.Merge(Stated(older), Stated(newer))));

    [Fact]
    public void A_replacement_voids_the_earlier_contract_and_keeps_the_other_attributes() =>
        Assert.Equal(
            Synthetic.Settings("tariff=ToU"),
            MeterAttributes.Merge(
                Synthetic.Settings("tariff=ToU supply_from=2024-01-01 annual_kwh=10"),
                Synthetic.Settings("supply_replace=yes")
            )
        );

    [Fact]
    public void The_book_counts_gains_and_losses_by_dates_or_else_by_readings()
    {
        Dataset data = Synthetic.Hourly(
            24 * 70,
            ("stays", _ => 1),
            ("began", hour => hour < 24 * 30 ? double.NaN : 2),
            ("stopped", hour => hour < 24 * 10 ? 3 : double.NaN),
            ("late", hour => hour < 24 * 66 ? 1 : double.NaN)
        );
        var tally = new CustomerTally(data.Calendar, new DateInterval(data.FirstDay, data.LastDay));
        Meter[] dated =
        [
            data.Meters[0].Stating("supply_from=2020-01-01 supply_to=2024-04-30 annual_kwh=500") with
            {
                Id = "leaving",
            },
            new Meter("joined", default).Stating("supply_from=2024-03-18 annual_kwh=700"),
            new Meter("coming", default).Stating("supply_from=2024-04-01 annual_kwh=900"),
        ];

        Array.ForEach([.. data.Meters, .. dated], meter => tally.Add(meter, MeterFigures.Of(meter.Load, meter)));

        CustomerBook book = tally.Book();
        Assert.Equal((new DateOnly(2024, 3, 18), 5, 1), (book.Day, book.InSupply, book.Unread));
        Assert.Equal(
            [(0, 0, 1, 3 * 8760), (1, 2 * 8760, 0, 0), (1, 700, 0, 0), (1, 900, 1, 500)],
            book.Months.Select(month => (month.Gained, month.GainedKwh, month.Lost, month.LostKwh))
        );
    }

    private static Dictionary<string, string> Stated(string text) =>
        new[] { Supply.FromAttribute, Supply.ToAttribute }.Zip(text.Split(" / ")).Where(pair => pair.Second != "").ToDictionary();

    private static string Written(Dictionary<string, string> attributes) =>
        $"{attributes.GetValueOrDefault(Supply.FromAttribute)} / {attributes.GetValueOrDefault(Supply.ToAttribute)}";
}
