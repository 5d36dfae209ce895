using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>Where an interval lies on the local calendar.</summary>
/// <param name="DayStart">The first step of its local day.</param>
/// <param name="Slot">Its place on the clock, from 0 at midnight. Slots repeat or are skipped when clocks change.</param>
/// <param name="IsSummerTime">Whether the customers may be living by summer time, even if the readings' zone has none.</param>
public readonly record struct LocalStep(
    LocalDate Date,
    int DayStart,
    int Slot,
    DayKind Kind,
    int UtcOffsetMinutes,
    bool IsSummerTime
)
{
    /// <summary>0 for Monday to 6 for Sunday.</summary>
    public int Weekday => Kind.Weekday;

    public bool IsHoliday => Kind.IsHoliday;

    public bool IsWeekend => Kind.IsWeekend;

    public bool IsDayOff => Kind.IsDayOff;

    /// <summary>1 if summer time has begun since the earlier step, -1 if it has ended, and else 0.</summary>
    public int SummerTimeSince(LocalStep earlier) => (IsSummerTime ? 1 : 0) - (earlier.IsSummerTime ? 1 : 0);
}
