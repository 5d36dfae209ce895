using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Grid.Conditioning;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace LoadForecast.Grid.Ring;

/// <summary>The mean spectral radius as the window slides, and the level that it keeps in quiet times.</summary>
internal sealed class RadiusSeries
{
    private const int QuietRadii = 48;

    // A dip is two deviations of the quiet radius, within these shares of it.
    private const double LeastDip = 0.01,
        EnoughDip = 0.05;

    private readonly History _history;
    private readonly Window _window;

    // Standardising the rows would hide an event that stays within a few of them. A rotation spreads it, and leaves noise as it is.
    private readonly double[][] _rotation;

    // Each new whitening lifts or lowers the radius. Radii are kept divided by the gain of them all, so that they stay comparable.
    private readonly List<(int Sample, double Radius, bool Dips)> _recent = [];
    private readonly Queue<double> _quiet = [];
    private double _gain = 1;
    private QuietLevels _levels;
    private int _learntAt;

    public RadiusSeries(History history, Window window)
    {
        _history = history;
        _window = window;
        var random = new Random(Seeds.For(0, "rotation"));
        int channels = history.Channels.Count;
        _rotation = Matrix<double>.Build.Dense(channels, channels, (_, _) => random.NextNormal()).GramSchmidt().Q.ToRowArrays();
        _learntAt = window.Length;
        _levels = QuietLevels.Learn(history, window, window.Length)!;
        _quiet.Enqueue(LatestRing().MeanRadius());
    }

    /// <summary>Of the conditioned channels' levels.</summary>
    public Whitening Whitening => _levels.Levels;

    private double Level => _quiet.Median();

    /// <summary>Takes the radius of the latest window.</summary>
    public (RadiusPoint Point, RingLaw Ring) Measure()
    {
        RingLaw ring = LatestRing();
        double spread = (_quiet.UpperQuartile() - Level) / 0.6745;
        double threshold = _gain * (Level - Math.Clamp(2 * spread, LeastDip * Level, EnoughDip * Level));
        var point = new RadiusPoint(_history.Count - 1, ring.MeanRadius(), threshold);
        _recent.Add((point.Sample, point.Radius / _gain, point.Radius < threshold));
        return (point, ring);
    }

    /// <summary>The depth of the U over the windows that hold any of these samples. Null if the radius did not dip.</summary>
    public double? Depth(int from, int to)
    {
        var points = _recent.FindAll(point => point.Sample >= from && point.Sample < to + _window.Length);
        return points.Exists(point => point.Dips) ? Math.Max(1 - (points.Min(point => point.Radius) / Level), 0) : null;
    }

    /// <summary>Learns from the samples before <paramref name="settled"/>, among which all events are now known.</summary>
    public void Settle(int settled)
    {
        foreach ((int sample, double radius, _) in _recent.TakeWhile(point => point.Sample < settled))
        {
            if (_history.IsQuiet(sample + 1 - _window.Length, sample + 1))
            {
                _quiet.Enqueue(radius);
            }
        }

        _recent.RemoveAll(point => point.Sample < settled);
        while (_quiet.Count > QuietRadii)
        {
            _quiet.Dequeue();
        }

        if (settled >= _learntAt + _window.Length && QuietLevels.Learn(_history, _window, settled) is { } levels)
        {
            double before = LatestRing().MeanRadius();
            _learntAt = settled;
            _levels = levels;
            _gain *= LatestRing().MeanRadius() / before;
        }
    }

    private RingLaw LatestRing() => new(Array.ConvertAll(_levels.LatestWindow(_history, _window), _rotation.Times));
}
