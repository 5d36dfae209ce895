using LoadForecast.Core.Phasors;

namespace LoadForecast.Grid.Conditioning;

/// <summary>A phasor of next to no length has any angle, so while a line is without supply its angle counts as missing.</summary>
internal sealed class DeadPhasors(IReadOnlyList<PhasorChannel> channels)
{
    /// <summary>The share of its level under which a magnitude has lost its supply.</summary>
    public const double Dead = 0.05;

    private readonly (int Angle, int Magnitude)[] _phasors =
    [
        .. from angle in Enumerable.Range(0, channels.Count)
        where channels[angle].IsAngle
        from magnitude in Enumerable
            .Range(0, channels.Count)
            .Where(channel => !channels[channel].IsAngle)
            .OrderByDescending(channel => Likeness(channels[channel].Name, channels[angle].Name))
            .ThenBy(channel => Math.Abs(channel - angle))
            .Take(1)
        select (angle, magnitude),
    ];
    private readonly double[] _first = [.. channels.Select(_ => double.NaN)];

    /// <summary>Changes the sample in place.</summary>
    public void Apply(double[] sample)
    {
        foreach ((int angle, int magnitude) in _phasors)
        {
            _first[magnitude] = double.IsNaN(_first[magnitude]) ? sample[magnitude] : _first[magnitude];
            sample[angle] = Math.Abs(sample[magnitude]) < Dead * Math.Abs(_first[magnitude]) ? double.NaN : sample[angle];
        }
    }

    // The two names of a phasor differ in one place, as L1-Mag and L1-Ang do, or Vm3 and Va3.
    private static int Likeness(string one, string other) =>
        one.AsSpan().CommonPrefixLength(other)
        + one.Reverse().Zip(other.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
}
