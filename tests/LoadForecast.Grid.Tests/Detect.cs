using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;

namespace LoadForecast.Grid.Tests;

internal static class Detect
{
    /// <param name="change">Gives a value from its sample, its channel and what was measured.</param>
    public static GridEvent[] In(
        SampleRecording recording,
        Func<int, int, double, double>? change = null,
        Quantity quantity = Quantity.Magnitude
    ) =>
        [
            .. new EventDetector(
                [.. recording.Buses.Select(bus => bus with { Quantity = quantity })],
                Window.For(recording.Channels, recording.Samples)
            )
                .Run(
                    recording
                        .Measured()
                        .Select(
                            (row, sample) =>
                                row.Select((value, channel) => change?.Invoke(sample, channel, value) ?? value).ToArray()
                        )
                )
                .OrderBy(found => found.Start),
        ];

    /// <summary>Each was found, within 5 samples of its start and 15 of its duration, on its own channels. Nothing else was.</summary>
    public static void AssertPlanted(SampleRecording recording, GridEvent[] events)
    {
        Assert.True(
            events.Length == recording.Disturbances.Count,
            $"Seed {recording.Seed} gave {string.Join(", ", events.Select(found => $"{found.Start}-{found.End}"))}."
        );
        foreach ((SampleDisturbance planted, GridEvent found) in recording.Disturbances.Zip(events))
        {
            Assert.InRange(found.Start, planted.Start - 5, planted.Start + 5);
            Assert.InRange(found.Duration, planted.Duration - 15, planted.Duration + 15);
            Assert.True(found.Returned && planted.Moves(found.Moves[0].Channel));
            Assert.Equal(Math.Sign(planted.Deviations), Math.Sign(found.Moves[0].Change));
        }
    }
}
