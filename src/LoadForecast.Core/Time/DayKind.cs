using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>What sets a day apart from the others of its season.</summary>
/// <param name="Weekday">0 for Monday to 6 for Sunday.</param>
/// <param name="IsYearEnd">From Christmas Eve to New Year's Eve, when many places close without a holiday.</param>
public readonly record struct DayKind(
    int Weekday,
    bool IsHoliday = false,
    bool BeforeHoliday = false,
    bool AfterHoliday = false,
    bool IsYearEnd = false
)
{
    public bool IsWeekend => Weekday >= 5;

    public bool IsDayOff => IsWeekend || IsHoliday;

    /// <summary>A lone working day between a holiday and a weekend.</summary>
    public bool IsBridge => !IsHoliday && ((Weekday == 0 && BeforeHoliday) || (Weekday == 4 && AfterHoliday));

    internal static DayKind Of(LocalDate day, IReadOnlySet<LocalDate> holidays) =>
        new(
            (int)day.DayOfWeek - 1,
            holidays.Contains(day),
            holidays.Contains(day.PlusDays(1)),
            holidays.Contains(day.PlusDays(-1)),
            day is { Month: 12, Day: >= 24 }
        );
}
