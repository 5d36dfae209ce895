using NodaTime;

namespace LoadForecast.Formats.Tables;

/// <summary>A date, a time of day or both, as written. The time may be 24:00 or later.</summary>
/// <param name="Day">Days since 1970.</param>
/// <param name="Offset">Minutes ahead of UTC.</param>
internal readonly record struct Stamp(int? Day, int? Second, int? Offset)
{
    private static readonly int EpochDayNumber = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>Null unless it is a date from 1970 to 2099.</summary>
    public static int? DayOf(int year, int month, int day) =>
        year is >= 1970 and < 2100 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber - EpochDayNumber
            : null;

    public static LocalDate DateOf(int day) => LocalDate.FromDateOnly(DateOnly.FromDayNumber(EpochDayNumber + day));

    /// <summary>Joins a date and a time from two columns. A spreadsheet may have given the date a midnight, or the time a date.</summary>
    public Stamp With(Stamp other) =>
        new(Day ?? other.Day, Second is null or 0 ? other.Second ?? Second : Second, Offset ?? other.Offset);
}
