using System.Diagnostics;
using LoadForecast.Core;
using LoadForecast.Core.Samples;
using LoadForecast.Grid;

namespace LoadForecast.Benchmarks.Phasors;

internal static class DetectionBenchmark
{
    private const int QuietSamples = 5000,
        SamplesPerSecond = 50;

    /// <summary>For each seed, a recording with a swell and a sag, and a quiet one. True if all are found, with at most one false alarm.</summary>
    public static bool Run(IEnumerable<Scenario> scenarios, int seeds)
    {
        bool met = true;
        foreach (Scenario scenario in scenarios)
        {
            (Tally Events, int QuietAlarms)[] results = new Work(Environment.ProcessorCount).Map(
                [.. Enumerable.Range(1, seeds)],
                (seed, _) =>
                {
                    SampleRecording planted = scenario.Shape(new SampleRecording(seed)).WithSwellAndSag(scenario.Moved);
                    return (
                        Tally.Of(planted.Disturbances, scenario.Detect(planted)),
                        scenario.HasQuiet
                            ? scenario.Detect(scenario.Shape(new SampleRecording(-1 - seed, Samples: QuietSamples))).Length
                            : 0
                    );
                }
            );
            (Tally tally, int alarms) = (
                results.Select(result => result.Events).Aggregate((sum, next) => sum.Plus(next)),
                results.Sum(result => result.QuietAlarms)
            );
            Console.WriteLine(
                $"{scenario.Name}: {tally}" + (scenario.HasQuiet ? $"; {alarms} alarms in {seeds} quiet recordings" : "")
            );
            met &= tally.Found == tally.Planted && tally.False + alarms <= 1;
        }

        return met;
    }

    /// <summary>On one thread. The busy recording has an event every 500 samples, so that the search hardly rests.</summary>
    public static bool Speed(int samples)
    {
        var quiet = new SampleRecording(1, Samples: samples);
        SampleRecording busy = quiet with
        {
            Loss = 0.3,
            Disturbances =
            [
                .. Enumerable
                    .Range(1, samples / 500)
                    .Select(index => new SampleDisturbance(500 * index, 100, index % 100, 10, 5)),
            ],
        };
        bool met = true;
        foreach ((string name, SampleRecording recording) in new[] { ("quiet", quiet), ("busy, 30% lost", busy) })
        {
            (double held, double longest, long latest) = (0, 0, Stopwatch.GetTimestamp());
            var detector = new EventDetector(recording.Buses, Window.For(recording.Channels, samples))
            {
                OnSample = (_, _) =>
                    (longest, latest) = (
                        Math.Max(longest, Stopwatch.GetElapsedTime(latest).TotalSeconds),
                        Stopwatch.GetTimestamp()
                    ),
                OnRadius = (point, _) =>
                    held = Math.Max(held, (point.Sample + 1) % 5000 == 0 ? GC.GetTotalMemory(forceFullCollection: true) : 0),
            };
            var watch = Stopwatch.StartNew();
            int events = detector.Run(recording.Measured()).Count();
            double rate = samples / watch.Elapsed.TotalSeconds;
            Console.WriteLine(
                $"{name}: {rate:N0} samples a second, {rate / SamplesPerSecond:F0} times as fast as they arrive; {events} events; longest pause {longest:F2} s; {held / 1e6:F0} MB held"
            );
            met &= rate >= SamplesPerSecond;
        }

        return met;
    }
}
