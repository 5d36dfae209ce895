using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;

namespace LoadForecast.Grid.Tests;

/// <summary>118 channels, as in the thesis. The benchmark runs twenty seeds of each.</summary>
public class ThesisCaseTests
{
    public static MatrixTheoryData<int, double> Cases { get; } = new([1, 2, 3, 4], [0, 0.3]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_swell_and_a_sag_of_five_deviations_on_ten_channels_are_found(int seed, double loss)
    {
        SampleRecording recording = new SampleRecording(seed) { Loss = loss }.WithSwellAndSag();

        Detect.AssertPlanted(recording, Detect.In(recording));
    }

    // This seed has a blip of noise 16 samples after the swell, and calm samples beyond it.
    [Fact]
    public void A_blip_near_an_edge_does_not_move_it()
    {
        SampleRecording recording = new SampleRecording(5) { Loss = 0.05 }.WithSwellAndSag();

        Detect.AssertPlanted(recording, Detect.In(recording));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void A_quiet_recording_has_no_events(double loss) =>
        Assert.Empty(Detect.In(new SampleRecording(5, Samples: 5000) { Loss = loss }));

    [Fact]
    public void The_radius_draws_a_U_as_long_as_the_event_and_the_window_together()
    {
        SampleRecording recording = new SampleRecording(6, Samples: 1040).WithSwellAndSag();
        List<RadiusPoint> points = [];
        var detector = new EventDetector(recording.Buses, Window.For(118, 1040)) { OnRadius = (point, _) => points.Add(point) };

        GridEvent found = Assert.Single(detector.Run(recording.Measured()));

        double quiet = points.Last(point => point.Sample < 600).Radius;
        Assert.Equal(
            Enumerable.Range(0, 16).Select(stride => 619 + (20 * stride)),
            points.Where(point => point.Radius < 0.95 * quiet).Select(point => point.Sample)
        );
        Assert.Equal(1 - (points.Min(point => point.Radius) / quiet), found.Severity, 0.05);
    }
}
