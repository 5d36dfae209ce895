using System.Globalization;
using NodaTime;

namespace LoadForecast.Formats.Tables;

/// <summary>Dates and times that are written as plain numbers.</summary>
internal static class NumericStamps
{
    private const int DaysFrom1900 = 25569;
    private const int DaysTo2100 = 47482;

    /// <summary>Reads 20240601, 202406011430, Unix time, or a spreadsheet's days since 1900.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = default;
        if (text.Length is 8 or 10 or 12 or 14 && !text.ContainsAnyExceptInRange('0', '9') && TryCompact(text, out stamp))
        {
            return true;
        }

        if (
            !double.TryParse(
                text.Contains(',') ? text.ToString().Replace(',', '.') : text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double number
            )
        )
        {
            return false;
        }

        (double seconds, int? offset) = number switch
        {
            >= 1e17 => (number / 1e9, 0),
            >= 1e14 => (number / 1e6, 0),
            >= 1e11 => (number / 1e3, 0),
            >= 1e8 => (number, 0),
            _ => ((number - DaysFrom1900) * NodaConstants.SecondsPerDay, (int?)null),
        };
        (long day, long second) = Math.DivRem((long)Math.Round(seconds), NodaConstants.SecondsPerDay);
        stamp = new Stamp((int)day, (int)second, offset);
        return seconds > 0 && day < DaysTo2100;
    }

    /// <summary>Reads 0030, 12.30, or a spreadsheet's fraction of a day.</summary>
    public static int? SecondOfDay(ReadOnlySpan<char> text, bool isFraction) =>
        !double.TryParse(text.ToString().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? null
        : isFraction ? (number is >= 0 and <= 1.1 ? (int)Math.Round(number * 86400) : null)
        : (int)Math.Round(text.ContainsAny('.', ',') ? number * 100 : number) is >= 0 and <= 2600 and var clock
        && clock % 100 < 60
            ? (clock / 100 * 3600) + (clock % 100 * 60)
        : null;

    /// <summary>Reads 8, 10, 12 or 14 digits, from the year on.</summary>
    public static bool TryCompact(ReadOnlySpan<char> digits, out Stamp stamp)
    {
        static int Part(ReadOnlySpan<char> digits, int at, int length) =>
            at < digits.Length ? int.Parse(digits.Slice(at, length), CultureInfo.InvariantCulture) : 0;

        int hour = Part(digits, 8, 2);
        int minute = Part(digits, 10, 2);
        int second = Part(digits, 12, 2);
        stamp = new Stamp(
            Stamp.DayOf(Part(digits, 0, 4), Part(digits, 4, 2), Part(digits, 6, 2)),
            digits.Length > 8 ? (hour * 3600) + (minute * 60) + second : null,
            null
        );
        return stamp.Day is not null && hour <= StampParser.LatestHour && minute < 60 && second < 60;
    }
}
