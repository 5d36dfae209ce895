using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>A local month is known by its first day.</summary>
public static class Month
{
    public static DateOnly Of(DateOnly day) => new(day.Year, day.Month, 1);

    /// <summary>Reads 2027-03, or a date. Null if nothing was typed.</summary>
    public static DateOnly? Parse(string? text, string name) =>
        string.IsNullOrWhiteSpace(text) ? null
        : DateOnly.TryParseExact(
            text.Trim(),
            ["yyyy-MM", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly day
        )
            ? day
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give a month like 2027-03.");

    public static StepRange Steps(DateOnly first, LocalCalendar calendar, int months = 1) =>
        new(calendar.StartOf(LocalDate.FromDateOnly(first)), calendar.StartOf(LocalDate.FromDateOnly(first.AddMonths(months))));
}
