using LoadForecast.Formats.Interpretation;
using static LoadForecast.Formats.Tests.Standards;

namespace LoadForecast.Formats.Tests;

public class StandardFileTests
{
    private const string From = "2024-05-13 00:00 60:";

    private static readonly string Import = Line("1-1:1.29.0", "220:1.5:KWH", "67:2", "20:0", "220:3");

    [Fact]
    public void MSCONS_has_locations_channels_and_qualities()
    {
        Read read = Read.Text(
            Interchange(
                $"LOC+172+DE1'{Import}{Line("1-1:2.29.0", "220:4", "220:5")}{Line("1-1:3.29.0", "220:9:K3", "220:9:K3")}LOC+172+::87:AT2'{Line("1-1:1.5.0", "220:6:KWT", "220:7")}"
            )
        );

        Assert.Equal(($"AT2 {From} 6 7 | DE1 {From} 1.5 2 - 3", $"DE1 {From} 4 5"), read.Both());
        Assert.Equal(("MSCONS", 1), (read.Report.Format, read.Report.Streams[0].Estimated));
    }

    [Fact]
    public void MSCONS_may_have_other_separators_line_breaks_and_a_decimal_comma() =>
        Assert.Equal(
            $"DE1 {From} 1.5 2 - 3",
            Read.Text(
                    Interchange($"LOC+172+DE1'{Import}").Replace("1.5:", "1,5:").Replace("UNA:+.", "UNA:+,").Replace("'", "~\r\n")
                )
                .Brief()
        );

    [Fact]
    public void Older_MSCONS_gives_only_the_first_time_and_the_length() =>
        Assert.Equal(
            "DE1 2024-05-12 22:00 15: 1 2 3",
            Read.Text(
                    Interchange(
                        "LOC+172+DE1'DTM+163:202405130000:203'DTM+672:15:806'LIN+1'PIA+5+1-1?:1.29.0'QTY+46:1'QTY+46:2'QTY+46:3'"
                    ),
                    Read.Berlin
                )
                .Brief()
        );

    [Fact]
    public void The_newer_MSCONS_message_wins_and_a_cancellation_adds_nothing()
    {
        static string Of(int kwh) => $"LOC+172+DE1'{Line("1-1:1.29.0", $"220:{kwh}", $"220:{kwh}")}";

        Read read = Read.Text(Message(Of(2), "202405170600") + Message(Of(1)) + Message(Of(3), "202405180600", function: "1"));

        Assert.Equal($"DE1 {From} 2 2", read.Brief());
        Assert.Contains("cancels an earlier one", read.Notes);
    }

    [Theory]
    [InlineData("UNZ+1+R1'", "", "is cut short")]
    [InlineData("MSCONS", "UTILMD", "of the type 'UTILMD'")]
    [InlineData("220:1.5", "220:x", "segment 10: 'x' is not a usable number")]
    [InlineData("163:20240513", "163:20241313", "segment 11: '202413130200+02' is not a time")]
    [InlineData(":KWH", ":XYZ", "The unit is unclear")]
    [InlineData("1-1?:1.29.0", "Foo", "'Foo' is no OBIS code")]
    public void A_fault_in_MSCONS_is_named(string sound, string faulty, string message) =>
        Assert.Contains(message, Read.Refusal(Interchange($"LOC+172+DE1'{Import}").Replace(sound, faulty)));

    [Fact]
    public void A_Green_Button_block_may_name_its_own_meter_and_unit()
    {
        static string Own(int id, string service) =>
            Block(
                $"<interval><servicePointId>{id}</servicePointId><serviceType>{service}</serviceType><unitOfMeasure>kWH</unitOfMeasure><secondsPerInterval>3600</secondsPerInterval></interval>",
                Value(0, id),
                Value(1, 0.5, "<readingQuality>ESTIMATED</readingQuality>")
            );

        Read read = Read.Text(Feed(Own(1, "ELECTRIC") + Own(2, "ELECTRIC") + Own(3, "GAS")));

        Assert.Equal(($"1 {From} 1 0.5 | 2 {From} 2 0.5", 1), (read.Brief(), read.Report.Streams[0].Estimated));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Green_Button_without_links_goes_by_its_order(bool isTypeFirst)
    {
        string[] Series(int flow, int wh) =>
            isTypeFirst
                ? [Type($"<flowDirection>{flow}</flowDirection>"), Block(Value(0, wh))]
                : [Block(Value(0, wh)), Type($"<flowDirection>{flow}</flowDirection>")];

        Read read = Read.Text(Feed([.. Series(1, 1000), .. Series(19, 2000)]));

        Assert.Equal(($"meter {From} 1", $"meter {From} 2"), read.Both());
        Assert.Contains("no links", read.Notes);
    }

    [Fact]
    public void Green_Button_without_a_unit_is_asked_about()
    {
        string feed = Feed(Block(Value(0, 500), Value(1, 250)));

        Assert.Contains("The unit is unclear", Read.Refusal(feed));
        Assert.Equal($"meter {From} 0.5 0.25", Read.Text(feed, new() { Unit = EnergyUnit.Wh }).Brief());
    }

    [Theory]
    [InlineData("<consumptionTier>1</consumptionTier>", "<consumptionTier>2</consumptionTier>", 3)]
    [InlineData("<phase>128</phase>", "<phase>64</phase>", 3)]
    [InlineData("<phase>128</phase>", "<phase>224</phase>", 2)]
    [InlineData("<tou>1</tou>", "<phase>128</phase>", 2)]
    public void Tiers_and_phases_add_up_but_no_energy_counts_twice(string first, string second, int kwh) =>
        Assert.Equal(
            $"meter {From} {kwh}",
            Read.Text(Feed(Type(first), Block(Value(0, 1000)), Type(second), Block(Value(0, 2000)))).Brief()
        );

    [Fact]
    public void A_reading_may_name_its_own_tier() =>
        Assert.Equal(
            $"meter {From} 3 4",
            Read.Text(
                    Feed(
                        Type(),
                        Block(
                            Value(0, 1000, "<consumptionTier>1</consumptionTier>"),
                            Value(0, 2000, "<consumptionTier>2</consumptionTier>"),
                            Value(1, 4000)
                        )
                    )
                )
                .Brief()
        );

    [Fact]
    public void The_default_quality_holds_for_readings_that_state_none() =>
        Assert.Equal(
            2,
            Read.Text(
                    Feed(
                        Type("<defaultQuality>8</defaultQuality>"),
                        Block(Value(0, 1), Value(1, 1, "<ReadingQuality><quality>17</quality></ReadingQuality>"), Value(2, 1))
                    )
                )
                .Report.Streams[0]
                .Estimated
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EIEP13A_registers_with_equal_labels_both_count_as_the_clocks_go_back(bool areSideBySide)
    {
        int[] minutes = [90, 120, 150, 120, 150, 180];
        (DateTime, double)[] Register(double kwh) =>
            [.. minutes.Select((minute, at) => (new DateTime(2024, 4, 7).AddMinutes(minute), kwh * (at + 1)))];

        Read read = Read.Text(
            Eiep13A(
                areSideBySide
                    ? Register(1).Zip(Register(10)).SelectMany(pair => new[] { pair.First, pair.Second })
                    : [.. Register(1), .. Register(10)]
            )
        );

        Assert.Equal("0000000042AB123 2024-04-06 12:30 30: 11 22 33 44 55 66", read.Brief());
    }
}
