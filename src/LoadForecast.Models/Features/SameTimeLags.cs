using LoadForecast.Core.Time;

namespace LoadForecast.Models.Features;

/// <summary>The steps with a target's clock time on the days that are known at a cut-off.</summary>
internal readonly struct SameTimeLags(LocalCalendar calendar, int step, int cutoff)
{
    public const int Week = 7;
    public const int Month = 28;

    private readonly int _nearest = calendar.DaysBackTo(step, cutoff);

    public int Latest => this[0];

    /// <summary>The latest on the target's own weekday.</summary>
    public int WeekAgo => this[FirstOfWeekday];

    public int TwoWeeksAgo => this[FirstOfWeekday + Week];

    /// <summary>How many lags come before <see cref="WeekAgo"/>.</summary>
    public int FirstOfWeekday => (Week - (_nearest % Week)) % Week;

    /// <summary>Counted back from 0 for the latest.</summary>
    public int this[int day] => calendar.DaysEarlier(step, _nearest + day);

    /// <summary>As many as fit, from the latest back.</summary>
    public Span<int> Fill(Span<int> steps)
    {
        calendar.DaysEarlier(step, _nearest, steps);
        return steps;
    }
}
