using LoadForecast.Core.Phasors;
using LoadForecast.Grid.Conditioning;
using LoadForecast.Grid.Events;
using LoadForecast.Grid.Ring;

namespace LoadForecast.Grid;

/// <summary>
/// Finds events in a stream of phasor samples (Han's thesis, chapter 3). It keeps eleven windows of samples, however long the stream.
/// An event is a dip of the mean spectral radius that a change in the channels accounts for.
/// </summary>
public sealed class EventDetector(IReadOnlyList<PhasorChannel> channels, Window window, Filtering filtering = Filtering.Dynamic)
{
    // Quiet times, then a burst as long again, then the samples that the search lags behind.
    private readonly int _capacity = (2 * window.Memory) + (3 * window.Length);
    private readonly DeadPhasors _dead = new(channels);
    private readonly RelativeAngles _angles = new(channels);
    private readonly List<double[]> _first = [];
    private readonly List<GridEvent> _found = [];
    private (History History, RadiusSeries Radius, EventSearch Search)? _running;

    /// <summary>Hears of each sample as measured and as conditioned, in the channels' units, with angles against the reference.</summary>
    public Action<double[], double[]>? OnSample { get; init; }

    public Action<RadiusPoint, RingLaw>? OnRadius { get; init; }

    /// <summary>Each event as soon as it is known, which is mostly between one and two windows after its end.</summary>
    /// <param name="samples">A value for each channel. NaN is missing, and so are some <see cref="Zeros"/>.</param>
    public IEnumerable<GridEvent> Run(IEnumerable<double[]> samples)
    {
        foreach (double[] sample in new Zeros(channels).Judge(samples))
        {
            Add(sample);
            foreach (GridEvent found in Drain())
            {
                yield return found;
            }
        }

        if (_running is var (history, radius, search))
        {
            if ((history.Count - window.Length) % window.Stride != 0)
            {
                Measure(radius);
            }

            search.Advance(isEnd: true);
        }

        foreach (GridEvent found in Drain())
        {
            yield return found;
        }
    }

    private GridEvent[] Drain()
    {
        GridEvent[] found = [.. _found];
        _found.Clear();
        return found;
    }

    private void Add(double[] sample)
    {
        _dead.Apply(sample);
        _angles.Apply(sample);
        if (_running is not var (history, radius, search))
        {
            Begin(sample);
            return;
        }

        Condition(history, sample);
        int since = history.Count - window.Length;
        if (since % window.Stride == 0)
        {
            Measure(radius);
        }

        if (since % (window.Length / 2) == 0)
        {
            search.Advance(isEnd: false);
            radius.Settle(search.Settled);
        }
    }

    // The channels' scales come from the first window, so nothing can be conditioned until that is full.
    private void Begin(double[] sample)
    {
        _first.Add(sample);
        if (_first.Count == window.Length)
        {
            var history = new History(channels, [.. _first], _capacity, filtering);
            _first.ForEach(early => Condition(history, early));
            _first.Clear();
            var radius = new RadiusSeries(history, window);
            _running = (history, radius, new EventSearch(history, window, radius, _found.Add));
            Measure(radius);
        }
    }

    private void Condition(History history, double[] sample)
    {
        history.Add(sample);
        OnSample?.Invoke(sample, history.InOwnUnits(history.Conditioned(history.Count - 1)));
    }

    private void Measure(RadiusSeries radius)
    {
        (RadiusPoint point, RingLaw ring) = radius.Measure();
        OnRadius?.Invoke(point, ring);
    }
}
