using NodaTime;

namespace LoadForecast.Core.Time;

public static class YearTwin
{
    private static readonly int[] Outwards = [0, -1, 1, -2, 2, -3, 3, -4, 4];

    /// <summary>
    /// The day some years earlier that is most like this one. For a holiday that is the nearest holiday within a few days, or else
    /// the nearest on its weekday, as Easter moves. At the year's end it is the same date, and otherwise the same weekday.
    /// </summary>
    public static LocalDate Of(LocalDate date, DayKind kind, int years, IReadOnlySet<LocalDate> holidays)
    {
        LocalDate sameDate = date.PlusYears(-years);
        LocalDate sameWeekday = date.PlusWeeks(-(int)Math.Round(years * 365.25 / 7));
        return kind.IsHoliday
                ? Outwards
                    .Select(sameDate.PlusDays)
                    .Concat(Outwards.Select(sameWeekday.PlusWeeks))
                    .FirstOrDefault(holidays.Contains, sameDate)
            : kind.IsYearEnd ? sameDate
            : sameWeekday;
    }
}
