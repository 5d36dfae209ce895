using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;
using LoadForecast.Grid.Reports;

namespace LoadForecast.Grid.Tests;

public class SurveyTests
{
    [Fact]
    public void A_short_recording_is_kept_whole_and_its_ring_shrinks_in_an_event()
    {
        SampleRecording recording = new SampleRecording(1, Channels: 30) { Loss = 0.3 }.WithSwellAndSag(deviations: 20);

        Survey survey = Of(recording);

        var report = RecordingReport.Load(survey.Report.Save());
        var trace = ChannelTrace.Load(survey.Traces[7].Save());
        Detect.AssertPlanted(recording, [.. report.Events]);
        Assert.Equal(Enumerable.Range(0, 1500), report.Kept);
        Assert.Equal(recording.Measured().Select(row => (float)row[7]), trace.Measured);
        Assert.All(recording.Rows().Zip(trace.Conditioned).Take(600), pair =>
            Assert.Equal(pair.First.True[7], pair.Second, 8 * recording.Noise)
        );
        Assert.Equal(0.3, report.Missing, 0.01);
        Assert.Equal(
            report.Radii.Select(point => (point.Sample, point.Radius)),
            report.Rings.Select(ring => (ring.Sample, ring.Radius))
        );
        double Drawn(int sample) =>
            report.Rings.Single(ring => ring.Sample == sample) is var at ? at.Real.Zip(at.Imaginary, float.Hypot).Average() : 0;
        Assert.InRange(Drawn(719), 0, 0.8 * Drawn(599));
    }

    [Fact]
    public void A_long_recording_is_thinned_but_not_near_its_event()
    {
        RecordingReport report = Of(
            new SampleRecording(2, Channels: 4, Samples: 30_000) { Disturbances = [new(20_001, 3, 0, 2, -80)] },
            window: 48
        ).Report;

        Assert.Contains(report.Events, found => found is { Start: 20_001, End: 20_003 });
        Assert.InRange(report.Kept.Count, 3000, 5000);
        Assert.Superset(Enumerable.Range(19_950, 100).ToHashSet(), report.Kept.ToHashSet());
        Assert.InRange(report.Radii.Count, 3000, 5000);
        Assert.InRange(report.Rings.Count, 90, 110);
        Assert.Equal(report.Radii.Min(point => point.Radius), report.Rings.Min(ring => ring.Radius));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void Channels_that_are_all_constant_or_all_missing_still_give_rings(double value)
    {
        var recording = new SampleRecording(1, Channels: 3, Samples: 100);

        Survey survey = Survey.Of(
            recording.Buses,
            new(100, null, null),
            Enumerable.Repeat<double[]>([value, value, value], 100),
            null,
            new Work()
        );

        Assert.Empty(survey.Report.Events);
        Assert.All(survey.Report.Rings.SelectMany(ring => ring.Real.Zip(ring.Imaginary, float.Hypot)), modulus =>
            Assert.Equal(1, modulus, 0.001)
        );
    }

    [Fact]
    public void A_recording_that_would_take_hours_is_refused() =>
        Assert.Contains(
            "up to 423,728 of 118 channels. Split it",
            Assert.Throws<InputException>(() => Of(new SampleRecording(1, Samples: 500_000))).Message
        );

    private static Survey Of(SampleRecording recording, int? window = null) =>
        Survey.Of(recording.Buses, new RecordingTiming(recording.Samples, 0.02, null), recording.Measured(), window, new Work());
}
