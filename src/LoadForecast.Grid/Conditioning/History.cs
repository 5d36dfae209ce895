using LoadForecast.Core.Phasors;

namespace LoadForecast.Grid.Conditioning;

/// <summary>The latest samples in per unit, as measured and as conditioned. Older ones are forgotten.</summary>
internal sealed class History(IReadOnlyList<PhasorChannel> channels, double[][] firstSamples, int capacity, Filtering filtering)
{
    private readonly PerUnit?[] _units =
    [
        .. channels.Select(
            (channel, index) =>
                firstSamples.Select(sample => sample[index]).Where(double.IsFinite).ToArray() is [_, ..] values
                    ? PerUnit.Of(channel, values)
                    : null
        ),
    ];
    private readonly KalmanFilter[] _filters = [.. channels.Select(_ => new KalmanFilter(filtering))];
    private readonly ChannelWatch[] _watches = [.. channels.Select(_ => new ChannelWatch())];
    private readonly (double[] Measured, double[] Conditioned, bool Disturbed)[] _samples = new (double[], double[], bool)[
        capacity
    ];

    public IReadOnlyList<PhasorChannel> Channels => channels;

    /// <summary>How many samples there have been.</summary>
    public int Count { get; private set; }

    public int Oldest => Math.Max(Count - capacity, 0);

    /// <summary>NaN where a value is missing or was a lone spike.</summary>
    public double[] Measured(int sample) => _samples[sample % capacity].Measured;

    public double[] Conditioned(int sample) => _samples[sample % capacity].Conditioned;

    public double Unit(int channel) => _units[channel]?.Unit ?? 1;

    public double[] InOwnUnits(double[] perUnit) =>
        [.. perUnit.Select((value, channel) => _units[channel]?.Back(value) ?? double.NaN)];

    /// <summary>The least noise to assume. A rounded channel that lay still through these samples may yet flip its last digit.</summary>
    public double[] NoiseFloor(int from, int to)
    {
        double[][] steps =
        [
            .. Enumerable.Range(from + 1, to - from - 1).Select(sample => Measured(sample).Minus(Measured(sample - 1))),
        ];
        return
        [
            .. steps
                .Transposed()
                .Zip(_watches, (own, watch) =>
                {
                    double still = (own.AsSpan().Count(0) + 1.0) / (own.Count(double.IsFinite) + 1);
                    return watch.Resolution / 2 * double.Pow(still, 4);
                }),
        ];
    }

    public void Add(double[] sample)
    {
        var measured = new double[sample.Length];
        var conditioned = new double[sample.Length];
        for (int channel = 0; channel < sample.Length; channel++)
        {
            measured[channel] = double.NaN;
            if (!double.IsNaN(sample[channel]))
            {
                measured[channel] = (_units[channel] ??= PerUnit.Of(channels[channel], [sample[channel]])).From(sample[channel]);
                if (_watches[channel].Next(Count, measured[channel]) is { } spike && spike >= Oldest)
                {
                    Measured(spike)[channel] = double.NaN;
                }
            }

            conditioned[channel] = _filters[channel]
                .Next(filtering == Filtering.Dynamic && _watches[channel].IsSuspect ? double.NaN : measured[channel]);
        }

        // A line without supply has no noise, and learning that would make an event of the noise that comes back with it.
        // Only the first window is learnt from whatever it holds.
        bool isDead =
            Count >= firstSamples.Length && measured.Where((value, channel) => _units[channel]?.IsDead(value) == true).Any();
        _samples[Count++ % capacity] = (measured, conditioned, isDead);
    }

    /// <summary>Keeps the samples out of what is learnt about quiet times. Like all ranges here, it stops before its end.</summary>
    public void MarkDisturbed(int from, int to)
    {
        for (int sample = Math.Max(from, Oldest); sample < Math.Min(to, Count); sample++)
        {
            _samples[sample % capacity].Disturbed = true;
        }
    }

    public bool IsQuiet(int from, int to) =>
        from >= Oldest && !Enumerable.Range(from, to - from).Any(sample => _samples[sample % capacity].Disturbed);
}
