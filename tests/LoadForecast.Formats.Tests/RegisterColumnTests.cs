using LoadForecast.Formats.Interpretation;
using static LoadForecast.Formats.Tests.Hours;

namespace LoadForecast.Formats.Tests;

public class RegisterColumnTests
{
    [Theory]
    [InlineData("Foo (kWh),Bar (kWh)", 0, false)]
    [InlineData("Foo (kWh),Bar (kWh)", 1, false)]
    [InlineData("Foo (kWh),Bar (kWh)", 0, true)]
    [InlineData("Foo (kWh),Bar (kWh)", 1, true)]
    [InlineData("Verbrauch (kWh) - Gesamtverbrauch,Zählerstand (kWh) - Gesamtverbrauch", 1, false)]
    public void A_register_beside_the_values_is_no_meter_and_shows_the_side_of_the_stamps(
        string headings,
        int late,
        bool isNewestFirst
    )
    {
        // The hours start at 05:00, so that only the register can tell the side.
        string Row(int at) =>
            (isNewestFirst ? 64 - at : 5 + at) is var hour ? $"{At(hour + late)},{Kwh(hour)},{Register(hour + late)}" : "";

        Read read = Read.Text(Table($"time,{headings}", Row, 60), Read.Utc);

        Assert.Equal(Brief("meter", hour => Kwh(hour + 5), 60).Replace(At(0), At(5)), read.Brief());
        Assert.Contains($"the {(late == 1 ? "end" : "start")} of its interval, as the register", read.Notes);
    }

    [Theory]
    [InlineData("Foo (kWh),Bar (kWh)", 12)]
    [InlineData("Depot 7 (Verbrauch - Einheit kWh),Depot 7 (Zählerstand)", 24)]
    public void A_register_may_be_read_only_now_and_then(string headings, int every) =>
        Assert.Equal(
            Brief("meter"),
            Read.Text(
                    Table($"start,{headings}", hour =>
                        $"{At(hour)},{Kwh(hour)},{((hour + 1) % every == 0 ? Register(hour + 1) : null)}"
                    ),
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void A_total_row_hides_no_register() =>
        Assert.Equal(
            Brief("meter"),
            Read.Text(
                    $"{Table("time,Foo（kWh）,Bar（kWh）", hour => $"{At(hour)},{Kwh(hour)},{Register(hour)}")}Total,98,1440000",
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void The_register_may_be_in_another_unit_or_in_whole_kWh()
    {
        Assert.Equal(
            Brief("meter"),
            Read.Text(Table("time,Foo (Wh),Bar (kWh)", hour => $"{At(hour)},{Kwh(hour) * 1000:0},{Register(hour)}"), Read.Utc)
                .Brief()
        );
        Assert.Equal(
            Brief("meter"),
            Read.Text(Table("time,Foo (kWh),Bar (kWh)", hour => $"{At(hour)},{Kwh(hour)},{Math.Floor(Register(hour))}"), Read.Utc)
                .Brief()
        );
    }

    [Fact]
    public void A_meter_of_register_reads_may_stand_beside_others() =>
        Assert.Equal(
            $"{Brief("Annex", Other)} | {Brief("Barn", count: Count - 1)}",
            Read.Text(Table("time,Annex,Barn", hour => $"{At(hour)},{Other(hour)},{Register(hour)}"), InKwh).Brief()
        );

    [Theory]
    [InlineData(2, false)]
    [InlineData(30, false)]
    [InlineData(30, true)]
    [InlineData(70, false)]
    public void One_reset_leaves_a_register_a_register(int reset, bool isNewestFirst)
    {
        string Row(int at) =>
            (isNewestFirst ? Count - at : at) is var hour
                ? $"{At(hour)},{Register(hour) - (hour < reset ? 0 : Register(reset))}"
                : "";

        Assert.Equal(Brief("meter", missing: [reset - 1]), Read.Text(Table("time,kWh", Row, Count + 1), Read.Utc).Brief());
    }

    [Fact]
    public void Small_values_that_only_rise_are_asked_about()
    {
        string text = Table("time,kWh", hour => $"{At(hour)},{Register(hour) - Register(0)}", Count + 1);

        Assert.Contains("only rises, so it may be a cumulative register", Read.Refusal(text, Read.Utc));
        Assert.Equal(Brief("meter"), Read.Text(text, Read.Utc with { Values = ValueKind.Cumulative }).Brief());
    }
}
