using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;
using LoadForecast.Grid;
using LoadForecast.Grid.Conditioning;

namespace LoadForecast.Benchmarks.Phasors;

/// <summary>The dynamic filter, the fixed one and none, on the same recordings with a swell and a sag.</summary>
internal static class FilterBenchmark
{
    // The thesis also leaves the filter's start out of its errors.
    private const int FirstScored = 500;

    // The deviations of the noise and of what the loads do, in per unit, and the share that is lost.
    private static readonly (double Noise, double Loads, double Loss)[] Cases =
    [
        (0.001, 0.002, 0),
        (0.5, 0.002, 0),
        (0.5, 1, 0),
        (0.001, 0.002, 0.05),
        (0.001, 0.002, 0.3),
        (0.5, 0.002, 0.3),
    ];

    public static void Run(int seeds)
    {
        foreach ((double noise, double loads, double loss) in Cases)
        {
            foreach (Filtering filtering in Enum.GetValues<Filtering>())
            {
                var results = Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        Measure(
                            new SampleRecording(seed)
                            {
                                Noise = noise,
                                Shared = loads / noise,
                                Loss = loss,
                            }.WithSwellAndSag(),
                            filtering
                        )
                    )
                    .ToArray();
                Console.WriteLine(
                    $"noise {noise}, loads {loads}, {loss:P0} lost, {filtering}: RMSE {results.Average(result => result.Error):G3}; "
                        + $"U {results.Average(result => result.Depth):P1} deep; "
                        + results.Select(result => result.Events).Aggregate((sum, next) => sum.Plus(next))
                );
            }
        }
    }

    private static (double Error, double Depth, Tally Events) Measure(SampleRecording recording, Filtering filtering)
    {
        var rows = recording.Rows().ToArray();
        (List<double[]> conditioned, List<RadiusPoint> radii) = ([], []);
        var window = Window.For(recording.Channels, recording.Samples);
        var detector = new EventDetector(recording.Buses, window, filtering)
        {
            OnSample = (_, values) => conditioned.Add(values),
            OnRadius = (point, _) => radii.Add(point),
        };
        GridEvent[] events = [.. detector.Run(rows.Select(row => row.Measured))];

        // The windows that hold all of the swell, against the last few before it.
        SampleDisturbance swell = recording.Disturbances[0];
        double Radius(int from, int to) =>
            radii.Where(point => point.Sample >= from && point.Sample < to).Average(point => point.Radius);
        return (
            Math.Sqrt(
                rows.Zip(conditioned)
                    .Skip(FirstScored)
                    .SelectMany(pair => pair.First.True.Zip(pair.Second, (exact, value) => double.Pow(value - exact, 2)))
                    .Average()
            ),
            1 - (Radius(swell.Start + swell.Duration, swell.Start + window.Length) / Radius(FirstScored, swell.Start)),
            Tally.Of(recording.Disturbances, events)
        );
    }
}
