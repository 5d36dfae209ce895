using CsCheck;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Tests;

public class SeriesCodecTests
{
    [Fact]
    public void A_block_gives_back_exactly_what_went_in() =>
        Gen.Select(Gen.Int[0, 9_000_000], Gen.OneOf(Gen.Const(float.NaN), Gen.Float).Array[0, 200])
            .Sample(
                (first, values) =>
                {
                    var series = new Series(first, values);
                    Series back = Assert.Single(SeriesCodec.Decode(SeriesCodec.Encode(series)));
                    Assert.Equal(series.Measured(), back.Measured());
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );
}
