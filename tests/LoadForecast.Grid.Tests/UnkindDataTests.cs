using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;

namespace LoadForecast.Grid.Tests;

public class UnkindDataTests
{
    private const double Noise = 0.001;

    private static readonly SampleRecording Recording = new(3, Channels: 30, Samples: 2500)
    {
        Disturbances = [new(600, 100, 0, 10, 5), new(1050, 100, 0, 10, -5)],
    };

    public static TheoryData<string> Faults { get; } = [.. Spoilers(new Random(1)).Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void Faults_in_the_data_neither_hide_events_nor_pass_for_them(string fault) =>
        Detect.AssertPlanted(Recording, Detect.In(Recording, Spoilers(new Random(1))[fault]));

    // The events move the reference too, which makes all the other angles seem to move.
    [Theory]
    [InlineData(Quantity.Degrees, 360)]
    [InlineData(Quantity.Radians, Math.Tau)]
    public void Angles_may_turn_wrap_and_lose_their_reference(Quantity quantity, double turn)
    {
        double Wrapped(int sample, int channel, double radians) =>
            turn * Math.IEEERemainder((radians / Math.Tau) + (channel / 6.0) + (0.003 * sample) + Math.Sin(sample / 300.0), 1);

        Detect.AssertPlanted(Recording, Detect.In(Recording with { Loss = 0.3 }, Wrapped, quantity));
    }

    [Fact]
    public void A_step_is_found_where_there_is_no_noise_at_all() =>
        Assert.Equal(
            [(600, 699)],
            Detect
                .In(Recording, (sample, channel, _) => sample is >= 600 and < 700 && channel < 3 ? 0.9 : 1)
                .Select(found => (found.Start, found.End))
        );

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void Nothing_happens_in_channels_that_are_all_constant_or_all_missing(double value) =>
        Assert.Empty(Detect.In(Recording, (_, _, _) => value));

    [Fact]
    public void Any_recording_gives_well_formed_events()
    {
        var random = new Random(7);
        int events = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var recording = new SampleRecording(seed, random.Next(2, 12), random.Next(48, 700))
            {
                Loss = random.GetItems([0, 0.3, 0.7, 0.97], 1)[0],
                Shared = random.GetItems([0, 2, 300.0], 1)[0],
                Disturbances =
                [
                    .. Enumerable
                        .Range(0, random.Next(6))
                        .Select(_ => new SampleDisturbance(
                            random.Next(700),
                            random.Next(1, 200),
                            random.Next(3),
                            random.Next(1, 12),
                            300 * random.NextNormal()
                        )),
                ],
            };
            (double step, int gap, int gapLength) = (
                random.GetItems([1e-12, 1e-3, 0.1], 1)[0],
                random.Next(-100, 700),
                random.Next(200)
            );

            foreach (
                GridEvent found in Detect.In(
                    recording,
                    (sample, _, value) => sample >= gap && sample < gap + gapLength ? 0 : step * Math.Round(value / step),
                    (Quantity)(seed % 3)
                )
            )
            {
                Assert.InRange(found.Start, 0, found.End);
                Assert.InRange(found.End, found.Start, recording.Samples - 1);
                Assert.InRange(found.Severity, 0, 1);
                Assert.NotEmpty(found.Moves);
                Assert.All(found.Moves, move => Assert.True(double.IsFinite(move.Change + move.Deviations)));
                events++;
            }
        }

        Assert.InRange(events, 30, 400);
    }

    [Theory]
    [InlineData(118, 1500, 240)]
    [InlineData(118, 400, 147)]
    [InlineData(200, 5000, 400)]
    [InlineData(9, 133, 33)]
    [InlineData(3, 48, 24)]
    public void The_window_is_chosen_from_the_recording(int channels, int samples, int length) =>
        Assert.Equal(length, Window.For(channels, samples).Length);

    [Theory]
    [InlineData(1, 1000, null, "from 2 to 500 channels, not 1. Supply or choose more.")]
    [InlineData(9, 20, null, "only 20 samples, and 9 channels in a window of 24 need at least 48. Supply a longer recording.")]
    [InlineData(63, 133, null, "need at least 156. Supply a longer recording, or choose at most 33 channels.")]
    [InlineData(9, 133, 100, "need at least 200. Supply a longer recording, or choose a shorter window.")]
    [InlineData(118, 5000, 100, "does not suit 118 channels. Give one from 118 to 2000")]
    public void What_is_too_small_is_refused_with_a_remedy(int channels, int samples, int? length, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Window.For(channels, samples, length)).Message);

    private static Dictionary<string, Func<int, int, double, double>> Spoilers(Random random)
    {
        (var walks, var latest) = (new double[30], new double[30]);
        return new()
        {
            ["zeros for lost values"] = (_, _, value) => random.NextDouble() < 0.3 ? 0 : value,
            ["lost rows"] = (sample, _, value) => sample * 7 % 10 < 3 ? double.NaN : value,
            ["an outage of all"] = (sample, _, value) => sample is > 1500 and < 1900 ? double.NaN : value,
            ["channels that die and are born"] = (sample, channel, value) =>
                (channel > 24 && sample > 450) || (channel is > 18 and < 24 && sample < 1600) ? double.NaN : value,
            ["loss that sets in"] = (sample, _, value) => sample > 1500 && random.NextDouble() < 0.5 ? double.NaN : value,
            ["loss that stops"] = (sample, _, value) => sample < 1500 && random.NextDouble() < 0.4 ? double.NaN : value,
            ["spikes"] = (_, _, value) => random.NextDouble() < 0.001 ? value * 1.5 : value,
            ["rounding"] = (_, _, value) => 3 * Noise * Math.Round(value / (3 * Noise)),
            ["last digits that flip"] = (sample, channel, value) =>
                channel < 20 ? value : Math.Round(1 + (sample * channel * 1e-7) + ((value - 1) / 10), 3),
            ["constant channels"] = (_, channel, value) => channel > 24 ? 50 : value,
            ["duplicate channels"] = (_, channel, value) => latest[channel] = channel > 24 ? latest[channel - 10] : value,
            ["drift in each channel"] = (_, channel, value) => value + (walks[channel] += 0.2 * Noise * random.NextNormal()),
            ["a steep trend in all"] = (sample, _, value) => value + (sample * Noise / 10),
            ["a slow swing in all"] = (sample, _, value) => value + (20 * Noise * Math.Sin(sample / 200.0)),
            ["units far apart"] = (_, channel, value) => value * Math.Pow(10, (channel % 10) - 3),
            ["a level of zero"] = (_, _, value) => value - 1,
        };
    }
}
