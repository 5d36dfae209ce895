using LoadForecast.Core;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Contract;

/// <summary>What is asked of a model: how far ahead to forecast, and how late the readings arrive.</summary>
public sealed record ForecastTask(Horizon Horizon, double DelayHours = 0)
{
    public const int LongestDelayHours = 14 * 24;

    public double DelayHours { get; } =
        DelayHours is >= 0 and <= LongestDelayHours
            ? DelayHours
            : throw new InputException(
                $"A data delay of {DelayHours} hours is out of range. Give one from 0 to {LongestDelayHours}."
            );

    /// <summary>A reading counts only once its interval has ended, so part of an interval rounds up.</summary>
    public int DelaySteps(TimeGrid grid) => (int)Math.Ceiling(Math.Round(DelayHours * 60 / grid.Minutes, 6));

    public Origin OriginAt(int step, LocalCalendar calendar) =>
        new(step, Horizon == Horizon.Next ? step + 1 : calendar.EndOf(calendar[step].Date), step - DelaySteps(calendar.Grid));

    /// <summary>The origins, back to back, that start from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public IReadOnlyList<Origin> Origins(int first, int end, LocalCalendar calendar)
    {
        List<Origin> origins = [];
        for (int step = first; step < end; step = origins[^1].End)
        {
            origins.Add(OriginAt(step, calendar));
        }

        return origins;
    }
}
