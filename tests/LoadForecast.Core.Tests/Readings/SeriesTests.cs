using CsCheck;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Tests.Readings;

public class SeriesTests
{
    private const float Gap = float.NaN;

    [Fact]
    public void A_cut_series_is_the_same_whatever_came_after_the_cut()
    {
        Gen<float[]> values = Gen.OneOf(Gen.Const(Gap), Gen.Float[-5, 5]).Array[0, 12];
        Gen.Select(values, values)
            .Sample(
                (past, future) =>
                {
                    Series cut = new Series(100, [.. past, .. future]).Before(100 + past.Length),
                        alone = new(100, past);
                    Assert.Equal((alone.First, alone.End), (cut.First, cut.End));
                    Assert.Equal(alone.Values.ToArray(), cut.Values.ToArray());
                    Assert.Equal(Gap, cut[100 + past.Length]);
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );
    }

    [Fact]
    public void Missing_is_not_zero()
    {
        var series = new Series(10, [Gap, 0, Gap, 3, Gap]);

        Assert.Equal((11, 14, 2, 1.5f), (series.First, series.End, series.CountMeasured(), series.Mean()));
    }

    [Fact]
    public void A_later_layer_revises_but_its_gaps_erase_nothing() =>
        Assert.Equal(
            [1, 9, 3, Gap, 5],
            Series.Overlay([new Series(0, [1, 2, 3]), new Series(1, [9, Gap, Gap, 5])]).Values.ToArray()
        );

    [Fact]
    public void A_gap_anywhere_is_left_out_of_the_range() => Assert.All(Enumerable.Range(2, 200), gap =>
        {
            Series series = Synthetic.Series(0, 300, i => i == gap ? double.NaN
                : i == 0 ? -7
                : i == 1 ? 5
                : 1);

            Assert.Equal(((-7f, 5f), 7f), (series.Range(), series.LargestSize()));
        });
}
