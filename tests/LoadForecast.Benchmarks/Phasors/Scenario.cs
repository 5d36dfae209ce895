using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Core.Samples;
using LoadForecast.Grid;

namespace LoadForecast.Benchmarks.Phasors;

/// <summary>A kind of synthetic recording.</summary>
/// <param name="Spoiler">Makes, from a generator, what changes each sample in place. It hears the sample's number.</param>
internal sealed record Scenario(
    string Name,
    Func<SampleRecording, SampleRecording> Shape,
    Func<Random, Action<int, double[]>>? Spoiler = null
)
{
    private const double Noise = 0.001;
    private const int FewestMoved = 10;

    public static Scenario[] Targets { get; } =
    [
        .. from moved in new[] { FewestMoved, 40, 118 }
        from loss in new[] { 0, 0.3 }
        select new Scenario($"{moved} channels move, {loss:P0} lost", plain => plain with { Loss = loss }) { Moved = moved },
    ];

    public static Scenario[] Hard { get; } =
    [
        new("50% lost", plain => plain with { Loss = 0.5 }),
        new(
            "30% of rows lost",
            plain => plain,
            random => (_, row) => Array.Fill(row, double.NaN, 0, random.NextDouble() < 0.3 ? row.Length : 0)
        ),
        new(
            "outages",
            plain => plain,
            _ =>
                (sample, row) =>
                    Array.Fill(
                        row,
                        double.NaN,
                        0,
                        sample % 1500 is > 400 and < 480 ? row.Length
                            : sample % 1500 is > 750 and < 1000 ? 40
                            : 0
                    )
        ),
        new(
            "loss sets in",
            plain => plain with { Shared = 5, Memory = 0 },
            random => (sample, row) => Each(row, value => sample % 3000 > 850 && random.NextDouble() < 0.3 ? double.NaN : value)
        ),
        new("independent channels", plain => plain with { Shared = 0 }),
        new("loads x2.5, white, 30% lost", plain => plain with { Shared = 5, Memory = 0, Loss = 0.3 }),
        new("loads x5, white, 30% lost", plain => plain with { Shared = 10, Memory = 0, Loss = 0.3 }),
        new("loads x15, slow, 30% lost", plain => plain with { Shared = 30, Memory = 0.999, Loss = 0.3 }),
        new("own drift", plain => plain, Drift),
        new("neighbours' noise", plain => plain, Neighbours),
        new(
            "rounded to 3 deviations",
            plain => plain,
            _ => (_, row) => Each(row, value => Math.Round(value / (3 * Noise)) * 3 * Noise)
        ),
        new(
            "spikes",
            plain => plain,
            random =>
                (_, row) => Each(row, value => random.NextDouble() < 0.001 ? value + (50 * Noise * random.NextNormal()) : value)
        ),
        new(
            "heavy tails",
            plain => plain,
            random =>
                (_, row) => Each(row, value => random.NextDouble() < 0.03 ? value + (3 * Noise * random.NextNormal()) : value)
        ),
        new(
            "constant and duplicate",
            plain => plain with { Loss = 0.1 },
            _ => (_, row) => (row[0], row[1], row[2], row[^1], row[^2]) = (1, 1, double.NaN, row[50], row[60])
        ),
        new(
            "wrapped angles, 30% lost",
            plain => plain with { Loss = 0.3 },
            _ => (sample, row) => Each(row, value => Math.IEEERemainder(double.RadiansToDegrees(value) + (0.7 * sample), 360))
        )
        {
            Quantity = Quantity.Degrees,
        },
        new("12 channels, 30% lost", plain => plain with { Channels = 12, Loss = 0.3 }),
        new("30 channels, 30% lost", plain => plain with { Channels = 30, Loss = 0.3 }),
        new("250 channels", plain => plain with { Channels = 250 }),
    ];

    public Quantity Quantity { get; init; }

    public int Moved { get; init; } = FewestMoved;

    /// <summary>Quiet recordings do not depend on how many channels an event would move, so they are searched only once.</summary>
    public bool HasQuiet => Moved == FewestMoved;

    public GridEvent[] Detect(SampleRecording recording)
    {
        Action<int, double[]>? spoil = Spoiler?.Invoke(new Random(Seeds.For(recording.Seed, Name)));
        var detector = new EventDetector(
            [.. recording.Buses.Select(bus => bus with { Quantity = Quantity })],
            Window.For(recording.Channels, recording.Samples)
        );
        return
        [
            .. detector.Run(
                recording
                    .Measured()
                    .Select(
                        (row, sample) =>
                        {
                            spoil?.Invoke(sample, row);
                            return row;
                        }
                    )
            ),
        ];
    }

    private static void Each(double[] row, Func<double, double> change) =>
        Array.ConvertAll(row, value => change(value)).CopyTo(row, 0);

    // A random walk in each channel, with steps of a fifth of the noise.
    private static Action<int, double[]> Drift(Random random)
    {
        Dictionary<int, double> walks = [];
        return (_, row) =>
        {
            for (int channel = 0; channel < row.Length; channel++)
            {
                row[channel] += walks[channel] = walks.GetValueOrDefault(channel) + (0.2 * Noise * random.NextNormal());
            }
        };
    }

    // As much noise again, correlated by 0.9 from one channel to the next, which no few factors describe.
    private static Action<int, double[]> Neighbours(Random random) =>
        (_, row) =>
        {
            double carried = random.NextNormal();
            Each(row, value => value + (Noise * (carried = (0.9 * carried) + (Math.Sqrt(0.19) * random.NextNormal()))));
        };
}
