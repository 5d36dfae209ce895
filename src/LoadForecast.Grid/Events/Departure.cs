namespace LoadForecast.Grid.Events;

/// <summary>A signal that begins near zero and leaves it.</summary>
internal sealed class Departure
{
    // In deviations of the noise.
    private const double Clear = 10,
        Certain = 6,
        Likely = 3;

    private readonly double[] _signal;
    private readonly double _noise;
    private readonly double _peak;

    /// <param name="quiet">The same signal before it left.</param>
    /// <param name="leastNoise">A few quiet values may be calm by chance, and a blip would then pass for the departure.</param>
    /// <param name="widest">The most values to average, if the signal is faint.</param>
    public Departure(double[] signal, double[] quiet, double leastNoise, int widest)
    {
        double noise = double.MaxNumber(quiet.Norm() / Math.Sqrt(quiet.Length), leastNoise);

        // No smoother than it has to be, since smoothing makes a step look early.
        for (int reach = 0; ; reach++)
        {
            _signal = Smoothed(signal, reach);
            _noise = noise / Math.Sqrt((2 * reach) + 1);
            _peak = _signal.MaxBy(Math.Abs);
            if (Height >= Clear * _noise || 2 * (reach + 1) > widest)
            {
                break;
            }
        }
    }

    public double Height => Math.Abs(_peak);

    /// <summary>Where it leaves: from the first value that is surely away, back through those that are probably so.</summary>
    /// <param name="negligible">The share of the peak that does not count, however small the noise.</param>
    public int First(double negligible)
    {
        double Level(double share, double deviations) => Math.Clamp(deviations * _noise, share * Height, Height / 2);

        int first = Array.FindIndex(_signal, value => Math.Abs(value) >= Level(4 * negligible, Certain));
        while (first > 0 && Math.Abs(_signal[first - 1]) > Level(negligible, Likely))
        {
            first--;
        }

        return first;
    }

    /// <summary>The places at which it is at its peak, as far as the noise lets one tell.</summary>
    public IEnumerable<int> Furthest() =>
        Enumerable
            .Range(0, _signal.Length)
            .Where(index =>
                _signal[index] * Math.Sign(_peak) >= Math.Clamp(Height - (Certain * _noise), Height / 2, 0.9 * Height)
            );

    private static double[] Smoothed(double[] signal, int reach) =>
        [
            .. signal.Select(
                (_, index) => signal[Math.Max(index - reach, 0)..Math.Min(index + reach + 1, signal.Length)].Average()
            ),
        ];
}
