using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;

namespace LoadForecast.Grid.Tests;

/// <summary>At 50 samples a second, four windows are 19 s.</summary>
public class LongEventTests
{
    private static readonly SampleRecording Quiet = new(1, Channels: 6, Samples: 7000);

    public static TheoryData<string> Names { get; } = [.. Cases.Keys];

    private static Dictionary<string, SampleDisturbance[]> Cases =>
        new()
        {
            ["a sag of 24 s"] = [Step(1000, 1200, -100)],
            ["a swell of 100 s"] = [Step(1000, 5000, 60)],
            ["a faint one on some channels"] = [new(1000, 2000, 1, 3, -15)],
            ["a short sag soon after"] = [Step(1000, 1200, -100), Step(2500, 100, -100)],
            ["a deeper sag within"] = [Step(1000, 4000, -100), Step(3000, 100, -100)],
            ["a small swell within"] = [Step(1000, 4000, -100), Step(3000, 100, 30)],
            ["one that deepens"] = [Step(1000, 4000, -100), Step(3000, 2000, -100)],
            ["two that overlap"] = [new(1000, 2500, 0, 3, -100), new(2200, 3000, 3, 3, -100)],
        };

    [Theory]
    [MemberData(nameof(Names))]
    public void An_event_that_returns_has_its_duration_however_long(string name)
    {
        SampleRecording recording = Quiet with { Disturbances = Cases[name] };

        Detect.AssertPlanted(recording, Detect.In(recording));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(1500)]
    public void A_recovery_in_two_stages_ends_with_the_second(int between) =>
        Assert.Equal(
            [(1000, 2999 + between, true)],
            Spans(Detect.In(Quiet with { Disturbances = [Step(1000, 2000, -50), Step(1000, 2000 + between, -50)] }))
        );

    [Theory]
    [InlineData(2, 25, 0)]
    [InlineData(3, 300, 0)]
    [InlineData(3, 1200, 0)]
    [InlineData(2, 25, 2)]
    [InlineData(3, 300, 2)]
    public void Phases_that_recover_one_by_one_end_the_sag_with_the_last(int phases, int apart, double shared)
    {
        SampleRecording recording = Quiet with
        {
            Channels = 3,
            Shared = shared,
            Disturbances =
            [
                .. Enumerable
                    .Range(0, phases)
                    .Select(phase => new SampleDisturbance(1000, 1200 + (phase * apart), phase, 1, -100)),
            ],
        };

        GridEvent found = Assert.Single(Detect.In(recording));

        Assert.Equal((1000, true), (found.Start, found.Returned));
        Assert.Equal(1200 + ((phases - 1) * apart), found.Duration, 10.0);
    }

    [Theory]
    [InlineData(0.4, 10, 1200)]
    [InlineData(0, 60, 1200)]
    [InlineData(0.4, 100, 500)]
    public void A_sag_that_a_deep_dip_leaves_behind_has_its_duration(double level, int dip, int whole) =>
        Assert.Equal([(1000, 999 + dip, true), (1000 + dip, 999 + whole, true)], Spans(DipThen(0.9, level, dip, whole)));

    [Fact]
    public void A_slightly_lower_level_after_a_deep_dip_is_no_event() =>
        Assert.Equal([(1000, 1009, true)], Spans(DipThen(0.98, 0.4, 10, 9999)));

    [Fact]
    public void A_large_swell_does_not_end_a_small_step_that_lasts() =>
        Assert.Equal(
            [(1000, 1000, false), (4000, 4099, true)],
            Spans(Detect.In(Quiet with { Disturbances = [Step(1000, 9999, -40), Step(4000, 100, 200)] }))
        );

    [Fact]
    public void A_long_sag_that_creeps_back_has_returned()
    {
        GridEvent found = Assert.Single(
            Detect.In(Quiet, (sample, _, value) =>
                value - (sample >= 1000 ? 0.1 * Math.Clamp((5000 - sample) / 2000.0, 0, 1) : 0)
            )
        );

        Assert.Equal((1000, true), (found.Start, found.Returned));
        Assert.InRange(found.End, 4400, 5000);
    }

    [Fact]
    public void A_long_oscillation_has_its_duration()
    {
        GridEvent found = Assert.Single(
            Detect.In(Quiet, (sample, channel, value) =>
                value + (sample is >= 1000 and < 3500 && channel < 3 ? 0.03 * Math.Sin(sample * Math.Tau / 50) : 0)
            )
        );

        Assert.True(found.Returned);
        Assert.InRange(found.Start, 995, 1005);
        Assert.InRange(found.End, 3480, 3520);
    }

    private static GridEvent[] DipThen(double after, double level, int dip, int whole) =>
        Detect.In(Quiet, (sample, _, value) => value
            * (
                sample < 1000 || sample >= 1000 + whole ? 1
                : sample < 1000 + dip ? level
                : after
            ));

    private static SampleDisturbance Step(int start, int duration, double deviations) => new(start, duration, 0, 6, deviations);

    private static IEnumerable<(int, int, bool)> Spans(GridEvent[] events) =>
        events.Select(found => (found.Start, found.End, found.Returned));
}
