using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;
using LoadForecast.Grid.Reports;

namespace LoadForecast.Grid.Tests;

public class OutageTests
{
    private const int Start = 1000;

    private static readonly SampleRecording Quiet = new(1, Channels: 6, Samples: 4000);

    [Theory]
    [InlineData(60, 6, 0)]
    [InlineData(60, 1, 0)]
    [InlineData(4, 3, 0)]
    [InlineData(1500, 6, 0)]
    [InlineData(60, 6, 0.1)]
    public void A_drop_to_zero_is_an_event(int duration, int channels, double blank)
    {
        GridEvent found = Assert.Single(Detect.In(Quiet with { Loss = blank }, Outage(duration, channels)));

        Assert.Equal((Start, duration, true), (found.Start, found.Duration, found.Returned));
        Assert.Equal(-230, found.Moves[0].Change, 15.0);
    }

    [Fact]
    public void One_that_lasts_to_the_end_did_not_return() =>
        Assert.Equal([(Start, false)], Detect.In(Quiet, Outage(9999, 3)).Select(found => (found.Start, found.Returned)));

    [Fact]
    public void It_is_told_from_the_zeros_that_stand_for_lost_values()
    {
        var random = new Random(1);

        GridEvent found = Assert.Single(
            Detect.In(Quiet, (sample, channel, value) => random.NextDouble() < 0.1 ? 0 : Outage(60, 6)(sample, channel, value))
        );

        Assert.InRange(found.Start, Start - 3, Start);
        Assert.InRange(found.Duration, 60, 66);
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(12, 1)]
    [InlineData(20, 8)]
    public void A_few_stray_zeros_do_not_hide_a_short_one(int duration, int strays)
    {
        bool IsStray(int sample, int channel) =>
            channel == 1 && sample % 100 == 0 && sample < Start && sample >= Start - (100 * strays);

        GridEvent found = Assert.Single(
            Detect.In(Quiet, (sample, channel, value) =>
                IsStray(sample, channel) ? 0 : Outage(duration, 6)(sample, channel, value)
            )
        );

        Assert.Equal((Start, duration, true), (found.Start, found.Duration, found.Returned));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void Heavy_losses_that_set_in_as_zeros_are_no_outage(int channels)
    {
        var random = new Random(1);

        Assert.Empty(
            Detect.In(Quiet, (sample, channel, value) =>
                sample >= Start && channel < channels && random.NextDouble() < 0.4 ? 0 : value
            )
        );
    }

    [Theory]
    [InlineData(60)]
    [InlineData(1500)]
    public void Angles_that_spin_while_there_is_no_voltage_come_back_with_it(int duration)
    {
        var random = new Random(1);
        PhasorChannel[] channels =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(index =>
                    index % 2 == 0 ? new PhasorChannel($"L{index / 2}-Mag") : new($"L{index / 2}-Ang", Quantity.Degrees)
                ),
        ];
        double Value(int sample, int channel, double value) =>
            channel % 2 == 0 ? Outage(duration, 6)(sample, channel, value)
            : sample >= Start && sample < Start + duration ? (360 * random.NextDouble()) - 180
            : (60 * (channel - 3)) + double.RadiansToDegrees(value - 1);

        GridEvent found = Assert.Single(new EventDetector(channels, Window.For(6, Quiet.Samples)).Run(Rows(Value)));

        Assert.Equal((Start, duration, true), (found.Start, found.Duration, found.Returned));
    }

    [Fact]
    public void Channels_that_swing_through_zero_in_quiet_times_are_still_learnt_from()
    {
        SampleRecording recording = new SampleRecording(5) { Noise = 0.5 }.WithSwellAndSag();

        Detect.AssertPlanted(recording, Detect.In(recording));
    }

    [Fact]
    public void It_is_drawn_at_zero()
    {
        Survey survey = Survey.Of(Quiet.Buses, new(Quiet.Samples, 0.02, null), Rows(Outage(60, 6)), null, new Work());

        Assert.Equal(new float[60], survey.Traces[0].Measured[Start..(Start + 60)]);
        Assert.All(survey.Traces[0].Conditioned[(Start + 20)..(Start + 60)], volts => Assert.Equal(0, volts, 5.0));
        Assert.Equal(0, survey.Report.Missing);
    }

    private static Func<int, int, double, double> Outage(int duration, int channels) =>
        (sample, channel, perUnit) => perUnit * (sample >= Start && sample < Start + duration && channel < channels ? 0 : 230);

    private static IEnumerable<double[]> Rows(Func<int, int, double, double> change) =>
        Quiet.Measured().Select((row, sample) => row.Select((value, channel) => change(sample, channel, value)).ToArray());
}
