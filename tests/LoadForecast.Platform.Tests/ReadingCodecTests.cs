using CsCheck;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;

namespace LoadForecast.Platform.Tests;

public class ReadingCodecTests
{
    [Fact]
    public void A_layer_gives_back_exactly_the_values_and_marks_that_went_in()
    {
        Gen<float> decimals = Gen.Select(Gen.Int[-3_000_000, 3_000_000], Gen.Int[0, 7], (digits, places) =>
            (float)(digits / Math.Pow(10, places))
        );
        Gen<float[]> values = Gen.OneOf(
            Gen.OneOf(Gen.Const(float.NaN), decimals).Array[0, 20],
            Gen.OneOf(Gen.Const(float.NaN), Gen.Int[-5, 3000].Select(wh => (float)(wh / 1000.0))).Array[0, 200],
            Gen.OneOf(Gen.Float, Gen.Const(2147483.647f), decimals).Array[0, 20]
        );
        Gen<Mark> mark = Gen.Select(Gen.Int[0, 15], Gen.UInt, (remarks, time) => new Mark((Remarks)remarks, time));
        Gen<Register> register = Gen.Select(
            Gen.Int[0, 9_000_000],
            values,
            Gen.OneOf(Gen.Const(default(Mark)), mark).Array[0, 20],
            (first, kwh, marks) => Register.Of(Channel.Export, "", first, kwh, marks)
        );
        register
            .Array[1, 3]
            .Sample(
                all =>
                {
                    Register[] sent = [.. all.Select((one, index) => one with { Name = $"B{index}" })];
                    var meter = new MeterReadings("a", new TimeGrid(30), sent);
                    byte[] segment = Layer.Encode([
                        Layer.Of(meter: 7, version: 3, Channel.Export, new StepRange(0, 10_000_000), meter),
                    ]);
                    MeterReadings stored = Layer.Flatten("a", meter.Grid, Layer.Decode(segment));
                    Assert.Equal(sent, stored.Registers, (a, b) =>
                        a.Name == b.Name && a.Kwh.Measured().SequenceEqual(b.Kwh.Measured()) && a.Marks.SequenceEqual(b.Marks)
                    );
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1,
                iter: 1000
            );
    }
}
