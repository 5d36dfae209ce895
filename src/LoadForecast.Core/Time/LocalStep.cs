using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>Where an interval lies on the local calendar.</summary>
/// <param name="DayStart">The first step of its local day.</param>
/// <param name="Slot">Its place on the clock, from 0 at midnight. Slots repeat or are skipped when clocks change.</param>
/// <param name="Weekday">0 for Monday to 6 for Sunday.</param>
public readonly record struct LocalStep(LocalDate Date, int DayStart, int Slot, int Weekday, bool IsHoliday, int UtcOffsetMinutes)
{
    public bool IsWeekend => Weekday >= 5;

    public bool IsDayOff => IsWeekend || IsHoliday;
}
