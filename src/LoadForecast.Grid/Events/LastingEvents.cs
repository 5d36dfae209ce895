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
            lasting.IsEasedBy(open.Away, whitening)
            || (lasting.Likeness(open.Away, whitening) < Opposed && lasting.Share(lasting.Away.Plus(open.Away), whitening) > 0)
        );
        if (earlier >= 0)
        {
            _events[earlier] = _events[earlier] with
            {
                End = Math.Max(_events[earlier].End, open.End),
                LastAway = Math.Max(_events[earlier].LastAway, open.LastAway),
                Away = _events[earlier].Away.Plus(open.Away),
                IsRemainder = false,
            };
            return;
        }

        Follow(open);
    }

    public void Follow(OpenEvent open)
    {
        _events.Insert(0, open);
        if (_events.Count > Most)
        {
            OpenEvent least = _events.FindLast(lasting => lasting.IsRemainder) ?? _events[^1];
            End(least, least.End, returned: false);
        }
    }

    /// <summary>Ends the events that a change undoes, if there are any: one, or the several steps of a sag that deepened.</summary>
    public bool AreUndoneBy(double[] change, int end, IReadOnlyList<OpenEvent> stillOpen, Whitening whitening)
    {
        OpenEvent[] opposed = [.. _events.Where(lasting => lasting.Likeness(change, whitening) < Opposed)];
        bool IsBack(OpenEvent[] steps)
        {
            double[] Sum(Func<OpenEvent, double[]> part) => steps.Select(part).Aggregate((sum, next) => sum.Plus(next));

            OpenEvent whole = steps[0] with { Furthest = Sum(step => step.Furthest) };
            double[] left = Sum(step => step.Away).Plus(change);

            // If an open event takes back what is left, it is a stage of this recovery, and must be added to it first.
            return Math.Abs(whole.Share(left, whitening)) <= OpenEvent.Back
                && !stillOpen.Any(open => (whole with { Away = left }).IsEasedBy(open.Away, whitening));
        }

        OpenEvent[] undone = opposed
            .SelectMany((one, index) => new[] { [one], opposed[..(index + 1)] })
            .FirstOrDefault(IsBack, []);
        Array.ForEach(undone, step => End(step, end, returned: true));
        return undone is not [];
    }

    /// <summary>Ends the events whose stages of recovery add up to the whole way back.</summary>
    public void EndRecovered(Whitening whitening) =>
        _events
            .FindAll(lasting => lasting.HasRecovered(whitening))
            .ForEach(lasting => End(lasting, lasting.LastAway, returned: true));

    public void EndFaded(History history, Whitening levels, int before, int margin)
    {
        foreach (OpenEvent lasting in _events.ToArray())
        {
            if (lasting.Faded(history, levels, before, margin) is { } end)
            {
                // No edge marks a remainder that fades: it is the tail of an event that has been told.
                End(lasting, end, returned: !lasting.IsRemainder);
            }
        }
    }

    public void GiveUp() => _events.ToList().ForEach(lasting => End(lasting, lasting.End, returned: false));

    private void End(OpenEvent lasting, int end, bool returned)
    {
        _events.Remove(lasting);
        if (returned || !lasting.IsRemainder)
        {
            ended(lasting, end, returned);
        }
    }
}
