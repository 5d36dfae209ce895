using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using static LoadForecast.Formats.Tests.Hours;

namespace LoadForecast.Formats.Tests;

public class LayoutTests
{
    private static readonly ReadingOptions Pointed = (InKwh with { HeaderRow = 3, MeterId = "a" })
        .With("#2", ColumnRole.Start)
        .With("#4", ColumnRole.Import);

    [Fact]
    public void A_table_is_read_as_it_was_pointed_at_and_its_layout_finds_the_columns_again()
    {
        const string Titles = "Made;2024-01-01 00:00;1;2\n\n";
        Read read = Read.Text(
            Table($"{Titles}Foo;Bar;Baz;Qux", hour => $"{At(hour + 5)};{At(hour)};{Other(hour)};{Kwh(hour)}"),
            Pointed
        );
        ReadingOptions kept = FromJson(Layout.Of("Mine", Pointed, read.Report.Columns).ToJson()).Options;

        Assert.Equal(Brief("a"), read.Brief());
        Assert.Equal(
            Brief("b"),
            Read.Text(
                    Table($"{Titles}Bar;Qux;Foo;Baz", hour => $"{At(hour)};{Kwh(hour)};{At(hour + 5)};{Other(hour)}"),
                    kept with
                    {
                        MeterId = "b",
                    }
                )
                .Brief()
        );
        Assert.Null(kept.MeterId);
        Assert.Contains(
            "There is no column 'Qux'",
            Read.Refusal(Table($"{Titles}Foo;Bar;Baz;Other", hour => $"{At(hour)};{At(hour)};1;2"), kept)
        );
    }

    [Fact]
    public void Given_options_go_before_a_layouts()
    {
        ReadingOptions options = new Layout("Mine", Pointed).With(
            new ReadingOptions { Unit = EnergyUnit.W }.With("#4", ColumnRole.Export)
        );

        Assert.Equal((EnergyUnit.W, 3), (options.Unit, options.HeaderRow));
        Assert.Equal(
            new Dictionary<string, ColumnRole> { ["#2"] = ColumnRole.Start, ["#4"] = ColumnRole.Export },
            options.Columns
        );
    }

    [Theory]
    [InlineData("time,kwh", "is not a layout")]
    [InlineData("""{"format": 2, "name": "a", "options": {}}""", "newer version")]
    [InlineData("""{"format": 1, "name": "a", "options": {"units": ["kwh"]}}""", "unknown option 'units'")]
    [InlineData("""{"format": 1, "name": "a", "options": {"unit": ["therm"]}}""", "In a.json, unit cannot be 'therm'")]
    public void A_faulty_layout_is_refused(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => FromJson(json)).Message);

    [Fact]
    public void The_top_of_a_table_reaches_below_its_header()
    {
        string titles = string.Concat(Enumerable.Repeat("A title\n\n", 20));

        var top = TableTop.Of(
            new MemoryStream(Encoding.UTF8.GetBytes(Table($"{titles}time;kWh", hour => $"{At(hour)};1"))),
            "in.csv",
            new()
        );

        Assert.Equal((41, 47, At(5)), (top.HeaderLine, top.Lines[^1], top.Rows[^1][0]));
    }

    private static Layout FromJson(string json) => Layout.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)), "a.json");
}
