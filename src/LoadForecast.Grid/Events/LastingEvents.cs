using LoadForecast.Grid.Conditioning;
using LoadForecast.Grid.Ring;

namespace LoadForecast.Grid.Events;

/// <summary>
/// Events that have outlasted the wait for their end. Their level counts as the usual one, so that later events stand on their own,
/// but a change that undoes one still ends it.
/// </summary>
/// <param name="ended">Hears of each event, its last sample, and whether it returned.</param>
internal sealed class LastingEvents(Action<OpenEvent, int, bool> ended)
{
    // An endless stream has endless steps that are never undone.
    private const int Most = 32;

    // The cosine below which a change goes the way back. It is strict, since much else may have happened in between.
    private const double Opposed = -0.8;

    // Newest first.
    private readonly List<OpenEvent> _events = [];

    /// <summary>One that went part of the way back from an earlier one is a stage of that one's recovery.</summary>
    public void Add(OpenEvent open, Whitening whitening)
    {
        int earlier = _events.FindIndex(lasting =>
            lasting.Likeness(open.Away, whitening) < Opposed && lasting.Share(lasting.Away.Plus(open.Away), whitening) > 0
        );
        if (earlier >= 0)
        {
            _events[earlier] = _events[earlier] with { End = open.End, Away = _events[earlier].Away.Plus(open.Away) };
            return;
        }

        _events.Insert(0, open);
        if (_events.Count > Most)
        {
            End(_events[^1], _events[^1].End, returned: false);
        }
    }

    /// <summary>Ends the events that a change undoes, if there are any: one, or the several steps of a sag that deepened.</summary>
    public bool AreUndoneBy(double[] change, int end, Whitening whitening)
    {
        OpenEvent[] opposed = [.. _events.Where(lasting => lasting.Likeness(change, whitening) < Opposed)];
        bool IsBack(OpenEvent[] steps)
        {
            double[] Sum(Func<OpenEvent, double[]> part) => steps.Select(part).Aggregate((sum, next) => sum.Plus(next));

            OpenEvent whole = steps[0] with { Furthest = Sum(step => step.Furthest) };
            return Math.Abs(whole.Share(Sum(step => step.Away).Plus(change), whitening)) <= OpenEvent.Back;
        }

        OpenEvent[] undone = opposed
            .SelectMany((one, index) => new[] { [one], opposed[..(index + 1)] })
            .FirstOrDefault(IsBack, []);
        Array.ForEach(undone, step => End(step, end, returned: true));
        return undone is not [];
    }

    public void EndFaded(History history, Whitening levels, int before, int margin)
    {
        foreach (OpenEvent lasting in _events.ToArray())
        {
            if (lasting.Faded(history, levels, before, margin) is { } end)
            {
                End(lasting, end, returned: true);
            }
        }
    }

    public void GiveUp() => _events.ToList().ForEach(lasting => End(lasting, lasting.End, returned: false));

    private void End(OpenEvent lasting, int end, bool returned)
    {
        _events.Remove(lasting);
        ended(lasting, end, returned);
    }
}
