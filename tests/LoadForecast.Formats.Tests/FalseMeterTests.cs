using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using static LoadForecast.Formats.Tests.Hours;

namespace LoadForecast.Formats.Tests;

/// <summary>Columns and labels that are no meters, and ids that would merge or split customers.</summary>
public class FalseMeterTests
{
    private const string Point = "AT0012300000000000000000000000042";

    [Theory]
    [InlineData("time,Active energy kWh (A),Returned energy kWh (A)", "meter")]
    [InlineData($"time,Shop - {Point} (17) - Verbrauch [kWh],Shop - {Point} (17) - Einspeiser [kWh]", Point)]
    public void Import_and_export_are_one_meters(string header, string id) =>
        Assert.Equal(
            (Brief(id), Brief(id, Sun)),
            Read.Text(Table(header, hour => $"{At(hour)},{Kwh(hour)},{Sun(hour)}"), Read.Utc).Both()
        );

    [Fact]
    public void Labels_that_differ_only_by_their_channel_are_no_ids() =>
        Assert.Equal(
            (Brief("meter"), Brief("meter", Sun)),
            Read.Text(
                    Table("time,Navn,kWh", hour =>
                        $"{At(hour)},KWH 60 Forbruk,{Kwh(hour)}\n{At(hour)},KWH 60 Produksjon,{Sun(hour)}"
                    ),
                    Read.Utc
                )
                .Both()
        );

    [Fact]
    public void An_unknown_column_that_follows_the_sun_is_asked_about()
    {
        string text = Table("time,Consumption kWh,Xyz kWh", hour => $"{At(hour)},{Kwh(hour)},{Sun(hour)}");

        Assert.Contains("'Xyz kWh' of meter 'meter' is zero every night", Read.Refusal(text, Read.Utc));
        Assert.Equal((Brief("meter"), Brief("meter", Sun)), Read.Text(text, Read.Utc.With("Xyz kWh", ColumnRole.Export)).Both());
    }

    [Fact]
    public void Among_many_meters_one_that_follows_the_sun_gets_a_warning() =>
        Assert.Contains(
            "zero every night",
            Read.Text(Table("time,Annex,Barn,Court", hour => $"{At(hour)},{Kwh(hour)},{Kwh(hour + 1)},{Sun(hour)}"), InKwh).Notes
        );

    [Theory]
    [InlineData(0, 3)]
    [InlineData(6, 9)]
    public void Columns_that_take_turns_are_tariffs_and_add_up(int from, int to)
    {
        bool IsOn(int hour) => hour % 24 >= from && hour % 24 < to;
        string Row(int hour) => IsOn(hour) ? $"{At(hour)},0,{Kwh(hour)}" : $"{At(hour)},{Kwh(hour)},0";

        Assert.Equal(Brief("meter"), Read.Text(Table("time,kWh foo,kWh bar", Row), Read.Utc).Brief());
    }

    [Fact]
    public void Columns_that_take_turns_by_the_sun_are_never_added() =>
        Assert.Matches(
            "import or as export|which of them are import",
            Read.Refusal(
                Table("time,kWh foo,kWh bar", hour => $"{At(hour)},{(Sun(hour) > 0 ? 0 : Kwh(hour))},{Sun(hour)}"),
                Read.Utc
            )
        );

    [Fact]
    public void A_sum_of_other_columns_is_left_out_whatever_it_is_called()
    {
        Read read = Read.Text(
            Table("time,Annex,Barn,Foo,Court,Bar", hour =>
                $"{At(hour)},{Kwh(hour)},{Other(hour)},{Kwh(hour) + Other(hour)},{Kwh(hour + 1)},{Kwh(hour) + Other(hour) + Kwh(hour + 1)}"
            ),
            InKwh
        );

        Assert.Equal(["Annex", "Barn", "Court"], read.Meters.Select(meter => meter.Id));
        Assert.Contains("'Foo' is the sum of those beside it", read.Notes);
    }

    [Fact]
    public void Multiples_of_one_load_are_no_sum() =>
        Assert.Equal(
            3,
            Read.Text(Table("time,a,b,c", hour => $"{At(hour)},{Kwh(hour)},{2 * Kwh(hour)},{3 * Kwh(hour)}"), InKwh).Meters.Count
        );

    [Theory]
    [InlineData("ND,TSD,ISLAND_DEMAND", "ND", "ND")]
    [InlineData("Verbrauch (kWh),Eigendeckung (kWh),Anteil (kWh)", "Verbrauch (kWh)", "meter")]
    public void Measures_of_one_load_are_asked_about_by_their_headings(string headings, string answer, string id)
    {
        string text = Table($"time,{headings}", hour => $"{At(hour)},{Kwh(hour)},{Kwh(hour) + 0.5m},{Kwh(hour) * 0.9m}");

        Assert.Contains($"'{headings.Replace(",", "', '")}' may be meters, or may overlap", Read.Refusal(text, InKwh));
        Assert.Equal(Brief(id), Read.Text(text, InKwh.With(answer, ColumnRole.Import)).Brief());
    }

    [Fact]
    public void A_constant_among_meters_is_asked_about()
    {
        string text = Table("time,Annex,Barn,Teho", hour => $"{At(hour)},{Kwh(hour)},{Other(hour)},6500");

        Assert.Contains("'Teho' may be a meter, but never changes", Read.Refusal(text, InKwh));
        Assert.Equal(
            [2, 3],
            new[] { ColumnRole.Ignore, ColumnRole.Import }.Select(role => Read.Text(text, InKwh.With("Teho", role)).Meters.Count)
        );
    }

    [Theory]
    [InlineData(
        "Tunnus,Tuote,Askel,Yksikkö,time,Määrä",
        "643000000000000042,8716867000030,PT1H,kWh,{0},{1}",
        "643000000000000042"
    )]
    [InlineData("REGION,time,TOTALDEMAND,RRP,PERIODTYPE", "NSW1,{0},{1},{2},TRADE", "NSW1")]
    [InlineData("Contrat,time,kWh,Code de température", "0300000042,{0},{1},R", "0300000042")]
    [InlineData("time,kWh,Foo", "{0},{1},N", "meter")]
    [InlineData("Product code,time,kWh", "P100,{0},{1}", "meter")]
    [InlineData("Tariff code,time,kWh", "T100,{0},{1}", "meter")]
    [InlineData($"time,Messintervall,{Point} - Verbrauch [kWh]", "{0},QH,{1}", Point)]
    [InlineData("Customer number,Foo,time,kWh", $"77,{Point},{{0}},{{1}}", Point)]
    [InlineData($"Customer number,77\nFoo,{Point}\ntime,kWh", "{0},{1}", Point)]
    [InlineData($"Customer number,77\ntime,{Point} Verbrauch kWh", "{0},{1}", Point)]
    [InlineData("time;Lastgänge (97,430 kWh)", "{0};{1}", "meter")]
    public void A_code_a_flag_a_price_or_a_total_is_neither_id_nor_value(string header, string row, string id) =>
        Assert.Equal(
            Brief(id),
            Read.Text(Table(header, hour => string.Format(null, row, At(hour), Kwh(hour), Other(hour))), InKwh).Brief()
        );

    [Fact]
    public void A_flag_beside_a_column_per_meter_is_no_id() =>
        Assert.Equal(
            $"{Brief("COAST")} | {Brief("EAST", Other)}",
            Read.Text(Table("time,COAST,EAST,DSTFlag", hour => $"{At(hour)},{Kwh(hour)},{Other(hour)},N"), InKwh).Brief()
        );

    [Fact]
    public void A_customers_metering_points_stay_apart() =>
        Assert.Equal(
            $"{Brief("P-1")} | {Brief("P-2", Other)}",
            Read.Text(
                    Table("Customer,Foo,time,kWh", hour => $"77,P-1,{At(hour)},{Kwh(hour)}\n77,P-2,{At(hour)},{Other(hour)}"),
                    Read.Utc
                )
                .Brief()
        );

    [Fact]
    public void An_id_like_a_flag_is_known_by_the_meters_that_follow() =>
        Assert.Equal(
            $"{Brief("N", count: 700)} | {Brief("S", count: 700)}",
            Read.Text(Table("time,kWh,Foo", row => $"{At(row % 700)},{Kwh(row % 700)},{(row < 700 ? "N" : "S")}", 1400), Read.Utc)
                .Brief()
        );

    [Fact]
    public void Two_constants_that_could_be_the_id_are_asked_about() =>
        Assert.Contains(
            "any of 'Foo', 'Bar' could hold the meter's id",
            Read.Refusal(Table("Foo,Bar,time,kWh", hour => $"BN01,K-4711,{At(hour)},{Kwh(hour)}"), Read.Utc)
        );

    [Fact]
    public void Use_below_zero_is_export()
    {
        Read read = Read.Text(Table("time,Usage (kWh)", hour => $"{At(hour)},{Kwh(hour) - Sun(hour)}"), Read.Utc);

        Assert.Equal(
            (
                Brief("meter", hour => Math.Max(Kwh(hour) - Sun(hour), 0)),
                Brief("meter", hour => Math.Max(Sun(hour) - Kwh(hour), 0))
            ),
            read.Both()
        );
    }

    [Fact]
    public void A_code_below_zero_is_no_export() =>
        Assert.Equal(
            "",
            Read.Text(Table("time,Usage (kWh)", hour => $"{At(hour)},{(hour % 9 == 0 ? -1 : Kwh(hour))}"), Read.Utc)
                .Brief(Channel.Export)
        );
}
