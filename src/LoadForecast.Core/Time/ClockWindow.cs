using System.Globalization;
using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>The same hours on any day, in minutes after local midnight. One that ends no later than it starts ends on the next day.</summary>
public readonly record struct ClockWindow(int StartMinute, int EndMinute)
{
    private const int Day = NodaConstants.MinutesPerDay;

    public int Minutes => EndMinute > StartMinute ? EndMinute - StartMinute : EndMinute - StartMinute + Day;

    /// <summary>Reads 17:00-20:00.</summary>
    public static ClockWindow Parse(string? text, string name) =>
        text?.Split('-', '–') is [var from, var to] && MinutesIn(from) is < Day and var start && MinutesIn(to) is { } end
            ? new ClockWindow(start, end)
            : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give two clock times, like 17:00-20:00.");

    /// <summary>As <see cref="Parse"/>, but refuses one such as 19:00-17:00, which runs past midnight for most of a day.</summary>
    public static ClockWindow ParseRecurring(string? text, string name)
    {
        ClockWindow window = Parse(text, name);
        return window is not { Minutes: > 18 * 60 and < Day, EndMinute: > 0 } || window.EndMinute > window.StartMinute
            ? window
            : throw new InputException(
                $"{name} {window} would last {window.Minutes / 60.0:0.#} hours, into the next day. Give the earlier time first."
            );
    }

    public override string ToString() => $"{StartMinute / 60:00}:{StartMinute % 60:00}-{EndMinute / 60:00}:{EndMinute % 60:00}";

    /// <summary>Null unless it is a time from 0:00 to 24:00.</summary>
    internal static int? MinutesIn(string text)
    {
        if (text.Trim() == "24:00")
        {
            return Day;
        }

        return TimeOnly.TryParseExact(text.Trim(), "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time)
            ? (time.Hour * 60) + time.Minute
            : null;
    }
}
