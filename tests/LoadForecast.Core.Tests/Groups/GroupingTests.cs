using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Core.Tests.Groups;

public class GroupingTests
{
    private static readonly MeterHistory[] Meters = MakeMeters();

    [Theory]
    [InlineData("grouping=single", "1 1 1 1 1 1")]
    [InlineData("grouping=all", "6")]
    [InlineData("grouping=random pool_size=3", "3 3")]
    [InlineData("grouping=random pool_size=5", "6")]
    [InlineData("grouping=random pool_size=50", "6")]
    [InlineData("grouping=kmeans clusters=50", "2 2 2")]
    public void Groups_hold_each_meter_once_and_shrink_to_fit(string settings, string sizes)
    {
        Grouping grouping = Group(settings, Meters);

        Assert.Equal(sizes, string.Join(' ', grouping.Groups.Select(group => group.Meters.Count)));
        Assert.Equal(Meters.Select(meter => meter.Id), grouping.Groups.SelectMany(group => group.Meters).Order());
    }

    [Theory]
    [InlineData("grouping=kmeans clusters=2")]
    [InlineData("grouping=kmeans clusters=auto")]
    [InlineData("grouping=consistency bands=3")]
    [InlineData("grouping=attribute attribute=Kind")]
    public void Like_meters_are_grouped_and_a_newcomer_joins_its_kind(string settings)
    {
        foreach (MeterHistory newcomer in new[] { Meters[2], Meters[5] })
        {
            Grouping grouping = Group(settings, [.. Meters.Except([newcomer])]);

            Assert.Equal(
                Meters.Select(meter => meter.Id).Where(id => id != newcomer.Id && id[0] == newcomer.Id[0]),
                grouping.Groups[grouping.Place(newcomer)!.Value].Meters
            );
        }
    }

    [Fact]
    public void Random_pools_follow_the_seed()
    {
        string Pools(int seed) =>
            string.Join(
                '|',
                Group("grouping=random pool_size=2", Meters, seed).Groups.Select(group => string.Join(',', group.Meters))
            );

        Assert.Equal(Pools(1), Pools(1));
        Assert.NotEqual(Pools(1), Pools(2));
    }

    [Fact]
    public void An_unknown_attribute_is_refused_with_the_known_ones() =>
        Assert.Contains(
            "one of kind",
            Assert.Throws<InputException>(() => Group("grouping=attribute attribute=tariff", Meters)).Message
        );

    private static Grouping Group(string settings, MeterHistory[] meters, int seed = 0) =>
        meters.GroupedBy(new ModelDescriptor("m", "", [Horizon.Next], learns: true).Resolve(Synthetic.Settings(settings)), seed);

    // Offices are the same every day. Pubs are busy at night, and at a different hour each day.
    private static MeterHistory[] MakeMeters()
    {
        Dataset data = Synthetic.Hourly(
            24 * 14,
            [
                .. Enumerable
                    .Range(1, 3)
                    .Select(size =>
                        ($"office{size}", (Func<int, double>)(hour => size * (hour % 24 is >= 9 and < 17 ? 5 + (0.1 * size) : 1)))
                    ),
                .. Enumerable
                    .Range(1, 3)
                    .Select(size =>
                        (
                            $"pub{size}",
                            (Func<int, double>)(
                                hour =>
                                    size
                                    * (
                                        hour % 24 == hour / 24 ? 30
                                        : hour % 24 >= 18 ? 5 + (0.1 * size)
                                        : 1
                                    )
                            )
                        )
                    ),
            ]
        );
        return data.WithMeters(
                data.Meters.Select(meter =>
                    meter with
                    {
                        Attributes = new Dictionary<string, string> { ["kind"] = meter.Id[..^1] },
                    }
                )
            )
            .Histories();
    }
}
