using System.Text;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tests;

/// <summary>Columns of meters whose names have words that also stand for other things.</summary>
public class MeterNameTests
{
    private static readonly ReadingOptions Kwh = new() { Unit = EnergyUnit.Kwh };

    [Theory]
    [InlineData("Gas Street Depot")]
    [InlineData("Water Works")]
    [InlineData("Wind Lane School")]
    [InlineData("gas_street_depot")]
    [InlineData("Water Treatment Plant 2")]
    [InlineData("Steam Mill")]
    [InlineData("Holiday Inn")]
    [InlineData("Price Hall")]
    [InlineData("Solar Way")]
    [InlineData("Mill End")]
    [InlineData("Day Centre")]
    [InlineData("Night Shelter")]
    [InlineData("Power Station")]
    public void A_site_is_a_meter_whatever_its_name_starts_with(string name)
    {
        Assert.Equal(["Library", name], Ids($"Library,{name}", Kwh).OrderBy(id => id != "Library"));
        Assert.Equal(["Library", name], Ids($"Library (kWh),{name} (kWh)", new()).OrderBy(id => id != "Library"));
    }

    [Fact]
    public void A_file_of_only_such_sites_is_one_of_readings()
    {
        const string Names = "Gas Street Depot,Wind Hill Farm,Wind Lane School";

        Assert.Equal(
            FileContent.Readings,
            Recognition.Of(new MemoryStream(Encoding.UTF8.GetBytes(Table(Names))), "in.csv").Content
        );
        Assert.Equal(Names.Split(','), Ids(Names, Kwh));
        Assert.Equal(
            FileContent.Readings,
            Recognition.Of(new MemoryStream(Encoding.UTF8.GetBytes(Table("Annex,Barn,Temperature Labs"))), "in.csv").Content
        );
    }

    [Theory]
    [InlineData("Gas")]
    [InlineData("Gas (kWh)")]
    [InlineData("Natural gas consumption")]
    [InlineData("Water Works (m3)")]
    [InlineData("Water Works gas")]
    [InlineData("Library gas (kWh)")]
    [InlineData("Gas - Library")]
    [InlineData("Hot water litres")]
    [InlineData("Wind speed (m/s)")]
    [InlineData("wind_speed_10m")]
    [InlineData("Wind direction")]
    [InlineData("temperature_heathrow")]
    [InlineData("Price (EUR/MWh)")]
    [InlineData("is_holiday")]
    public void Real_gas_water_and_weather_are_left_out(string heading) =>
        Assert.Equal(["Library", "Water Works"], Ids($"Library,Water Works,{heading}", Kwh));

    [Theory]
    [InlineData("Thames Water")]
    [InlineData("Gas Depot")]
    [InlineData("Max Planck")]
    [InlineData("Quality Inn")]
    [InlineData("Cost Cutter")]
    [InlineData("Status Bar")]
    [InlineData("Reactive Ltd")]
    [InlineData("Temperature Labs")]
    [InlineData("Export House")]
    public void A_heading_that_could_be_either_is_asked_about(string name)
    {
        string[] Answered(ColumnRole role) =>
            Ids($"Annex,Barn,{name}", Kwh with { Columns = new Dictionary<string, ColumnRole> { [name] = role } });

        Assert.Contains($"'{name}' may be the name of a meter", Read.Refusal(Table($"Annex,Barn,{name}"), Kwh));
        Assert.Equal(["Annex", "Barn", name], Answered(ColumnRole.Import));
        Assert.Equal(["Annex", "Barn"], Answered(ColumnRole.Ignore));
    }

    private static string Table(string headings) =>
        $"time,{headings}\n"
        + string.Concat(
            Enumerable
                .Range(0, 3)
                .Select(hour =>
                    $"2024-01-18T0{hour}:00Z,{string.Join(',', headings.Split(',').Select((_, column) => $"{column + 1}.{hour + 2}"))}\n"
                )
        );

    private static string[] Ids(string headings, ReadingOptions options) =>
        [
            .. Read.Text(Table(headings), options)
                .Meters.Where(meter => !meter.Whole(Core.Metering.Channel.Import).IsEmpty)
                .Select(meter => meter.Id),
        ];
}
