using System.Numerics;
using LoadForecast.Core;
using LoadForecast.Core.Phasors;

namespace LoadForecast.Grid.Reports;

/// <summary>A whole recording's report and traces. What is worth keeping depends on the events, so the detector runs twice.</summary>
public sealed record Survey(RecordingReport Report, IReadOnlyList<ChannelTrace> Traces)
{
    // So that one recording cannot hold a worker for hours.
    private const int MostSamples = 1_000_000,
        MostValues = 50_000_000;

    /// <param name="samples">It is read twice.</param>
    /// <param name="length">Of the window, or null to choose it.</param>
    public static Survey Of(
        IReadOnlyList<PhasorChannel> channels,
        RecordingTiming timing,
        IEnumerable<double[]> samples,
        int? length,
        Work work
    )
    {
        var window = Window.For(channels.Count, timing.Samples, length);
        int most = Math.Min(MostSamples, MostValues / channels.Count);
        if (timing.Samples > most)
        {
            throw new InputException(
                $"The recording has {timing.Samples:N0} samples, and the portal takes up to {most:N0} of {channels.Count} channels. Split it, or use the command loadforecast events."
            );
        }

        List<RadiusPoint> radii = [];
        var finder = new EventDetector(channels, window)
        {
            OnRadius = (point, _) =>
            {
                radii.Add(point);
                work.Report(0.5 * point.Sample / timing.Samples);
            },
        };
        GridEvent[] events = [.. finder.Run(samples).OrderBy(found => found.Start)];

        var detail = Detail.Of(channels.Count, timing.Samples, window, events, radii);
        ChannelTrace[] traces =
        [
            .. channels.Select(_ => new ChannelTrace(new float[detail.Samples.Length], new float[detail.Samples.Length])),
        ];
        int sample = 0;
        long missing = 0;
        List<RingMoment> rings = [];
        var keeper = new EventDetector(channels, window)
        {
            OnSample = (measured, conditioned) =>
            {
                missing += measured.Count(double.IsNaN);
                int place = Array.BinarySearch(detail.Samples, sample++);
                for (int channel = 0; place >= 0 && channel < traces.Length; channel++)
                {
                    (traces[channel].Measured[place], traces[channel].Conditioned[place]) = (
                        (float)measured[channel],
                        (float)conditioned[channel]
                    );
                }
            },
            OnRadius = (point, ring) =>
            {
                work.Report(0.5 + (0.5 * point.Sample / timing.Samples));
                if (detail.Moments.Contains(point.Sample))
                {
                    rings.Add(MomentOf(point, ring.Eigenvalues(new Random(Seeds.For(point.Sample, "ring")))));
                }
            },
        };
        _ = keeper.Run(samples).Count();

        double lost = (double)missing / channels.Count / timing.Samples;
        return new Survey(
            new RecordingReport(channels, timing, window.Length, lost, events, detail.Radii, rings, detail.Samples),
            traces
        );
    }

    private static RingMoment MomentOf(RadiusPoint point, Complex[] eigenvalues) =>
        new(
            point.Sample,
            point.Radius,
            Array.ConvertAll(eigenvalues, value => (float)value.Real),
            Array.ConvertAll(eigenvalues, value => (float)value.Imaginary)
        );
}
