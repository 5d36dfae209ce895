using System.Numerics.Tensors;
using LoadForecast.Core.Phasors;

namespace LoadForecast.Core.Samples;

/// <summary>A step of some neighbouring channels, by a number of noise deviations.</summary>
public sealed record SampleDisturbance(int Start, int Duration, int FirstChannel, int Channels, double Deviations)
{
    public bool Moves(int channel) => channel >= FirstChannel && channel < FirstChannel + Channels;
}

/// <summary>Synthetic bus voltages in per unit: a level, wandering loads that the buses share, and white noise.</summary>
public sealed record SampleRecording(int Seed, int Channels = 118, int Samples = 1500)
{
    private const int Loads = 5;

    /// <summary>The deviation of each channel's own noise.</summary>
    public double Noise { get; init; } = 0.001;

    /// <summary>The deviation of what the loads do to a channel, in noise deviations.</summary>
    public double Shared { get; init; } = 2;

    /// <summary>How much of a load's deviation is left one sample later.</summary>
    public double Memory { get; init; } = 0.95;

    /// <summary>The share of values that are lost, each on its own.</summary>
    public double Loss { get; init; }

    public IReadOnlyList<SampleDisturbance> Disturbances { get; init; } = [];

    public IReadOnlyList<PhasorChannel> Buses =>
        [.. Enumerable.Range(1, Channels).Select(bus => new PhasorChannel($"bus {bus}"))];

    /// <summary>The timing of table 3-4 in Han's thesis, on buses that the seed picks.</summary>
    public SampleRecording WithSwellAndSag(int channels = 10, double deviations = 5)
    {
        int first = new Random(Seeds.For(Seed, "buses")).Next(Channels - channels + 1);
        return this with
        {
            Disturbances = [new(600, 100, first, channels, deviations), new(1050, 100, first, channels, -deviations)],
        };
    }

    /// <summary>Each sample without its noise, and as it was measured, with NaN for a lost value.</summary>
    public IEnumerable<(double[] True, double[] Measured)> Rows()
    {
        var random = new Random(Seeds.For(Seed, "recording"));
        double[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];

        double[] levels = [.. Normals(Channels).Select(level => 1 + (0.02 * level))];
        double[][] reach = [.. levels.Select(_ => Normals(Loads))];
        double[] loads = Normals(Loads);
        for (int sample = 0; sample < Samples; sample++)
        {
            loads = [.. loads.Select(load => (Memory * load) + (Math.Sqrt(1 - (Memory * Memory)) * random.NextNormal()))];
            SampleDisturbance[] acting =
            [
                .. Disturbances.Where(step => sample >= step.Start && sample < step.Start + step.Duration),
            ];
            var exact = new double[Channels];
            var measured = new double[Channels];
            for (int channel = 0; channel < Channels; channel++)
            {
                double moved = Shared * TensorPrimitives.Dot<double>(reach[channel], loads) / Math.Sqrt(Loads);
                foreach (SampleDisturbance step in acting)
                {
                    moved += step.Moves(channel) ? step.Deviations : 0;
                }

                exact[channel] = levels[channel] + (Noise * moved);
                double noisy = exact[channel] + (Noise * random.NextNormal());
                measured[channel] = random.NextDouble() < Loss ? double.NaN : noisy;
            }

            yield return (exact, measured);
        }
    }

    public IEnumerable<double[]> Measured() => Rows().Select(row => row.Measured);
}
