using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>
/// Goes through the steps that have readings, and finds those whose dates cannot be right: after the time of their upload,
/// or of only some meters and after days in which none reported.
/// </summary>
internal sealed class DateCheck(TimeGrid grid, int? receivedBy)
{
    public const int MostDaysToProve = 35;

    private const int LongGapDays = 7;

    private readonly int _day = grid.StepsPerDay;

    // How many meters that stay reported at each plausible step of the latest day.
    private readonly Queue<(int Step, int Meters)> _latest = [];
    private int? _first;
    private int _stepsAhead;

    public List<SuspectSteps> Misdated { get; } = [];

    /// <summary>The step after the last one that is plausible.</summary>
    public int? End { get; private set; }

    /// <param name="staying">Those of the meters that are not about to leave, and so are expected after a gap.</param>
    public void Take(int step, int meters, int staying, bool isAccepted)
    {
        // Data that lies wholly in the future is a scenario and not a slip. An hour allows for clocks that differ.
        if (End is { } end && !isAccepted)
        {
            if (step > receivedBy + (60 / grid.Minutes) && _first <= receivedBy)
            {
                HoldBack(step, HoldReason.AfterUpload);
                return;
            }

            if (IsAhead(step, meters, end))
            {
                HoldBack(step, HoldReason.AheadOfTheRest);
                return;
            }
        }

        if (Open(step, HoldReason.AheadOfTheRest) is { } joined)
        {
            Misdated[^1] = joined with { ReleasedAt = step + 1 };
        }

        _first = _first ?? step;
        End = step + 1;
        _latest.Enqueue((step, staying));
        while (_latest.Peek().Step <= step - _day)
        {
            _latest.Dequeue();
        }
    }

    // Those that go on for longer than the silence before them are all that is left of the portfolio.
    private bool IsAhead(int step, int meters, int end)
    {
        SuspectSteps? open = Open(step, HoldReason.AheadOfTheRest);
        int silence = (open?.Range.First ?? step) - end;
        _stepsAhead = open is null ? 0 : _stepsAhead + 1;
        return silence >= _day
            && meters < (silence > LongGapDays * _day ? 0.9 : 0.5) * _latest.Max(each => each.Meters)
            && _stepsAhead < Math.Min(silence, MostDaysToProve * _day);
    }

    private SuspectSteps? Open(int step, HoldReason reason) =>
        Misdated is [.., { ReleasedAt: null } last] && last.Reason == reason && step - last.Range.End < _day ? last : null;

    private void HoldBack(int step, HoldReason reason)
    {
        if (Open(step, reason) is { } open)
        {
            Misdated[^1] = open with { Range = open.Range with { End = step + 1 } };
        }
        else
        {
            Misdated.Add(new SuspectSteps(new StepRange(step, step + 1), reason));
        }
    }
}
