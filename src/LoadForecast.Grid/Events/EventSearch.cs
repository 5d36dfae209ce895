using LoadForecast.Core.Phasors;
using LoadForecast.Grid.Conditioning;
using LoadForecast.Grid.Ring;

namespace LoadForecast.Grid.Events;

/// <summary>Looks in the channels for what made the radius dip, and pairs each jump with the one that undoes it.</summary>
internal sealed class EventSearch(History history, Window window, RadiusSeries radius, Action<GridEvent> found)
{
    // The cosine above which a jump belongs to an open event.
    private const double Related = 0.5;

    private readonly List<OpenEvent> _open = [];
    private QuietModel? _quiet;
    private Unrest? _unrest;

    /// <summary>Before this sample the search is over. The first window is only learnt from.</summary>
    public int Settled { get; private set; } = window.Length;

    private int Margin => window.Reach;

    private LastingEvents Lasting => field ??= new LastingEvents(Close);

    // Jumps are compared by how the channels change over the longest reach.
    private Whitening OfJumps => _quiet!.Tests[^1].Whitening;

    /// <summary>Searches up to a window before the latest sample, so that each U is complete. At the end it searches all.</summary>
    public void Advance(bool isEnd)
    {
        int limit = isEnd ? history.Count : history.Count - window.Length;
        if (limit <= Settled)
        {
            return;
        }

        _unrest = _unrest?.Followed(history, window, Settled);
        Settled = radius.Depth(Settled, limit) is null ? limit : Search(limit, isEnd);
        CloseFaded(Settled, open => isEnd || Settled - open.End > window.Memory);
        foreach (
            OpenEvent open in _open
                .Where(open => isEnd || Settled - open.End > window.Memory)
                .OrderBy(open => open.Start)
                .ToArray()
        )
        {
            _open.Remove(open);
            Lasting.Add(open, OfJumps);
        }

        if (_open is [] && _quiet is not null)
        {
            Lasting.EndRecovered(OfJumps);
            Lasting.EndFaded(history, radius.Whitening, Settled, Margin);
        }

        if (_unrest is { } unrest && (isEnd || Settled - unrest.End > window.Aftermath + window.Length))
        {
            Report(unrest.Start, unrest.End, unrest.Depth, returned: history.Count - unrest.End > window.Length / 2, unrest.Peak);
            _unrest = null;
        }

        if (isEnd)
        {
            Lasting.GiveUp();
        }
    }

    // Returns how far it came. A burst that runs past the limit is left for the next time, unless it shows no sign of ending.
    private int Search(int limit, bool isEnd)
    {
        if (_quiet is null || Settled - _quiet.LearntAt >= Math.Min(_quiet.LearntAt / 4, window.Length))
        {
            _quiet = QuietModel.Learn(history, window, Settled) ?? _quiet;
        }

        if (_quiet is null)
        {
            return limit;
        }

        var stretch = new Stretch(history, Settled - window.Aftermath - Margin, _quiet.Steps);
        foreach (Burst burst in Burst.Find(stretch, _quiet, window, Settled).TakeWhile(burst => burst.First < limit))
        {
            bool isOver = isEnd || burst.Last + Margin < limit;
            if (!isOver && limit - burst.First < window.Memory)
            {
                return Math.Max(burst.First - Margin, Settled);
            }

            if (radius.Depth(burst.First, burst.Last) is not { } depth)
            {
                continue;
            }

            var excursion = Excursion.Of(burst, history, stretch, Margin);
            if (isOver)
            {
                history.MarkDisturbed(burst.First - Margin, burst.Last + Margin);
                Take(excursion, depth, OfJumps);
            }
            else
            {
                // It stays unmarked, and so becomes the new quiet.
                _unrest ??= new Unrest(excursion.Start, burst.Last, depth, excursion.Peak, _quiet);
                _quiet = QuietModel.Learn(history, window, limit) ?? _quiet;
            }
        }

        return limit;
    }

    private void Take(Excursion excursion, double depth, Whitening whitening)
    {
        int start = excursion.Start;
        int end = Math.Max(excursion.End, excursion.Start);
        double[] jump = excursion.Jump;
        if (excursion.IsBrief)
        {
            Report(start, end, depth, returned: true, excursion.Peak);
            FollowRemainder(
                new OpenEvent(start, end, depth, excursion.Before, jump, excursion.Peak, excursion.Peak),
                excursion.End
            );
            return;
        }

        CloseFaded(start, _ => true);
        OpenEvent? open = _open.MaxBy(open => Math.Abs(open.Likeness(jump, whitening)));
        if (open is null || !(Math.Abs(open.Likeness(jump, whitening)) > Related))
        {
            KeepOpen(new OpenEvent(start, end, depth, excursion.Before, jump, jump, excursion.Peak), excursion.End);
            return;
        }

        double[] away = open.Away.Plus(jump);
        double share = open.Share(away, whitening);
        _open.Remove(open);
        open = open with { End = end, Away = away, Depth = Math.Max(open.Depth, depth) };
        if (share > OpenEvent.Back)
        {
            KeepOpen(share > 1 ? open with { Furthest = away, Peak = away } : open, excursion.End);
            return;
        }

        Close(open, excursion.End, returned: true);
        FollowRemainder(open, excursion.End);
        if (share < -2 * OpenEvent.Back)
        {
            // A swell has turned straight into a sag.
            KeepOpen(new OpenEvent(start, end, depth, open.Before, away, away, away), excursion.End);
        }
    }

    // A deep dip may give way to a shallow sag, which is small beside it but still far beyond the noise.
    private void FollowRemainder(OpenEvent closed, int end)
    {
        double[] left = closed.Away;
        if (closed.Share(left, OfJumps) > 0 && OfJumps.Apply(left).Norm() > 2 * _quiet!.Tests[^1].Limit)
        {
            Lasting.Follow(closed with { Start = end + 1, End = end + 1, Furthest = left, Peak = left, IsRemainder = true });
        }
    }

    // What looks like a new event may be the end of an old one.
    private void KeepOpen(OpenEvent open, int lastAway)
    {
        if (!Lasting.AreUndoneBy(open.Away, lastAway, _open, OfJumps))
        {
            _open.Add(open with { LastAway = lastAway });
        }
    }

    private void CloseFaded(int before, Func<OpenEvent, bool> isDue)
    {
        foreach (OpenEvent open in _open.Where(isDue).ToArray())
        {
            if (open.Faded(history, radius.Whitening, before, Margin) is { } end)
            {
                Close(open, end, returned: true);
            }
        }
    }

    private void Close(OpenEvent open, int end, bool returned)
    {
        _open.Remove(open);
        Report(open.Start, end, open.Depth, returned, open.Peak);
    }

    private void Report(int start, int end, double depth, bool returned, double[] peak) =>
        found(new GridEvent(start, Math.Max(start, end), depth, returned, Movers.Of(peak, _quiet!, history)));
}
