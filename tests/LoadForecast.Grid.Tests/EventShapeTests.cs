using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;

namespace LoadForecast.Grid.Tests;

public class EventShapeTests
{
    private const double Noise = 0.001;

    private static readonly SampleRecording Quiet = new(1, Channels: 24, Samples: 2400);

    public static TheoryData<string> Pairs { get; } = [.. Cases.Keys];

    private static Dictionary<string, SampleDisturbance[]> Cases =>
        new()
        {
            ["short"] = [new(700, 3, 0, 10, -20)],
            ["longer than the window"] = [new(500, 700, 4, 10, 5)],
            ["one channel"] = [new(900, 60, 7, 1, -25)],
            ["all channels"] = [new(900, 60, 0, 24, -30)],
            ["both within one window"] = [new(600, 50, 0, 10, 6), new(740, 50, 0, 10, 6)],
            ["one inside the other"] = [new(600, 400, 0, 8, 8), new(750, 80, 12, 8, -8)],
            ["a swell that turns into a sag"] = [new(600, 100, 0, 10, 8), new(700, 100, 0, 10, -8)],
            ["a small one after a fault"] = [new(600, 10, 0, 24, -400), new(1100, 100, 5, 10, 5)],
            ["just after the first window"] = [new(260, 100, 0, 10, 8)],
            ["just before the end"] = [new(2330, 50, 0, 10, 8)],
        };

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Steps_that_return_are_found(string name)
    {
        SampleRecording recording = Quiet with { Disturbances = Cases[name] };

        Detect.AssertPlanted(recording, Detect.In(recording));
    }

    [Fact]
    public void A_step_that_lasts_is_told_once_and_hides_nothing_later()
    {
        GridEvent[] events = Detect.In(Quiet with { Disturbances = [new(500, 9999, 0, 10, 8), new(1800, 100, 5, 10, -5)] });

        Assert.Equal([(500, 500, false), (1800, 1899, true)], events.Select(found => (found.Start, found.End, found.Returned)));
    }

    [Fact]
    public void An_event_in_the_first_window_hides_nothing_later() =>
        Assert.Equal(
            [700],
            Detect
                .In(Quiet with { Disturbances = [new(80, 60, 0, 10, 10), new(700, 100, 0, 10, 10)] })
                .Select(found => found.Start)
        );

    // The multiple signals of the thesis's table 3-4 have such a staircase.
    [Fact]
    public void A_staircase_is_one_event()
    {
        GridEvent found = Assert.Single(
            Detect.In(
                Quiet with
                {
                    Disturbances =
                    [
                        .. Enumerable.Range(6, 8).Select(stair => new SampleDisturbance(100 * stair, 9999, 0, 10, 6)),
                    ],
                }
            )
        );

        Assert.Equal((600, 1300, false), (found.Start, found.End, found.Returned));
        Assert.Equal(48 * Noise, found.Moves[0].Change, 10 * Noise);
    }

    [Fact]
    public void A_sag_that_creeps_back_ends_when_most_of_it_has_gone()
    {
        GridEvent found = Assert.Single(
            Detect.In(Quiet, (sample, channel, value) =>
                value - (sample >= 600 && channel < 10 ? 12 * Noise * Math.Exp((600 - sample) / 100.0) : 0)
            )
        );

        Assert.Equal((600, true), (found.Start, found.Returned));
        Assert.InRange(found.End, 720, 950);
    }

    [Fact]
    public void The_conditioned_signal_follows_a_steep_fall_without_stairs()
    {
        List<double> conditioned = [];
        var detector = new EventDetector(Quiet.Buses, Window.For(24, Quiet.Samples))
        {
            OnSample = (_, values) => conditioned.Add(values[0]),
        };

        Assert.NotEmpty(
            detector.Run(
                Quiet.Measured().Take(700).Select((row, sample) => row.Times(1 - (0.05 * Math.Clamp(sample - 599, 0, 6))))
            )
        );

        Assert.All(Enumerable.Range(601, 5), sample => Assert.InRange(conditioned[sample - 1] - conditioned[sample], 0.02, 0.07));
    }

    [Fact]
    public void An_oscillation_is_one_event()
    {
        GridEvent found = Assert.Single(
            Detect.In(Quiet, (sample, channel, value) =>
                value + (sample is >= 600 and < 900 && channel < 10 ? 10 * Noise * Math.Sin(sample * Math.Tau / 50) : 0)
            )
        );

        Assert.InRange(found.Start, 595, 605);
        Assert.InRange(found.End, 890, 905);
    }

    [Fact]
    public void Noise_that_rises_for_good_is_told_once_and_then_learnt()
    {
        SampleRecording recording = Quiet with { Samples = 5000, Disturbances = [new(4200, 100, 0, 10, 40)] };
        double[][] loud =
        [
            .. (recording with { Seed = 2, Shared = 0, Disturbances = [] }).Rows().Select(row => row.Measured.Minus(row.True)),
        ];

        GridEvent[] events = Detect.In(recording, (sample, channel, value) =>
            value + (sample >= 1000 ? 4 * loud[sample][channel] : 0)
        );

        Assert.Equal([(10, false), (42, true)], events.Select(found => ((found.Start + 50) / 100, found.Returned)));
    }

    [Fact]
    public void A_larger_event_is_more_severe_and_its_change_is_in_the_channels_unit()
    {
        GridEvent[] events = Detect.In(
            Quiet with
            {
                Disturbances = [new(600, 100, 0, 10, 5), new(1500, 100, 0, 10, -100)],
            },
            (_, _, perUnit) => 230 * perUnit
        );

        Assert.InRange(events[0].Severity, 0.1, events[1].Severity - 0.2);
        Assert.Equal(-23, events[1].Moves[0].Change, 1.5);
        Assert.Equal(Enumerable.Range(0, 10), events[1].Moves.Select(move => move.Channel).Order());
    }

    [Fact]
    public void An_event_is_told_within_two_windows_while_the_stream_goes_on()
    {
        SampleRecording endless = Quiet with { Samples = int.MaxValue, Disturbances = [new(4000, 100, 0, 10, 5)] };
        int heard = 0;
        var detector = new EventDetector(endless.Buses, Window.For(24, int.MaxValue))
        {
            OnSample = (_, _) => Assert.True(++heard < 4100 + (2 * 240)),
        };

        Assert.Equal(4000, detector.Run(endless.Measured()).First().Start);
    }
}
