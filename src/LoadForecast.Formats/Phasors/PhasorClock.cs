using System.Globalization;
using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Phasors;

internal enum ClockKind
{
    /// <summary>Whole numbers that are too small to be epoch time.</summary>
    Count,

    /// <summary>Seconds or a time of day, with no date.</summary>
    Elapsed,
    Calendar,
}

/// <summary>Reads the first column of one table as nanoseconds. A sample number is read as so many seconds.</summary>
internal sealed partial class PhasorClock(FileReport report)
{
    private const long Second = NodaConstants.NanosecondsPerSecond;

    // The first row settles these, so that no later row is read another way.
    private decimal? _nanosecondsPerUnit;
    private DateOrder? _order;

    public ClockKind Kind { get; private set; }

    public long? Read(ReadOnlySpan<char> cell)
    {
        string text = cell.ToString();
        return decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? FromNumber(number)
            : FromStamp(text);
    }

    private long? FromNumber(decimal number)
    {
        if (_nanosecondsPerUnit is null)
        {
            _nanosecondsPerUnit = number switch
            {
                >= 1e17m => 1,
                >= 1e14m => 1e3m,
                >= 1e11m => 1e6m,
                _ => Second,
            };
            Kind = number >= 1e8m ? ClockKind.Calendar : ClockKind.Count;
        }

        Kind = Kind == ClockKind.Count && !decimal.IsInteger(number) ? ClockKind.Elapsed : Kind;

        // Halved, so that the difference of two times is a long too.
        return _order is null && Math.Abs(number) < long.MaxValue / 2 / _nanosecondsPerUnit
            ? (long)(number * _nanosecondsPerUnit)
            : null;
    }

    // The parser of meter files rounds to the second, so the fraction is taken out first.
    private long? FromStamp(string text)
    {
        Match fraction = Fraction().Match(text);
        string whole = text.Remove(fraction.Index, fraction.Length);
        if (_order is null && _nanosecondsPerUnit is null)
        {
            DateOrder[] orders =
            [
                .. new[] { DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd }.Where(order =>
                    StampParser.TryParse(whole, order, out _)
                ),
            ];
            _order = orders is [var first, ..] ? first : null;
            if (orders is [DateOrder.Dmy, DateOrder.Mdy, ..] && Parse(whole, DateOrder.Dmy) != Parse(whole, DateOrder.Mdy))
            {
                report.Assume("Dates were read with the day before the month.");
            }
        }

        if (_order is not { } known || Parse(whole, known) is not { Second: { } second } stamp)
        {
            return null;
        }

        Kind = stamp.Day is null ? ClockKind.Elapsed : ClockKind.Calendar;
        long seconds = ((long)(stamp.Day ?? 0) * NodaConstants.SecondsPerDay) + second - (60 * (stamp.Offset ?? 0));
        return (seconds * Second) + long.Parse(fraction.Groups[1].Value.PadRight(9, '0')[..9], CultureInfo.InvariantCulture);
    }

    private static Stamp? Parse(string text, DateOrder order) =>
        StampParser.TryParse(text, order, out Stamp stamp) ? stamp : null;

    [GeneratedRegex("(?<=:[0-9]{2}:[0-9]{2})[.,]([0-9]+)")]
    private static partial Regex Fraction();
}
