using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>The local hours of a market's peak product. All others are off-peak.</summary>
public sealed partial class PeakHours
{
    public const string Usual = "Mon-Fri 08:00-20:00";

    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    private readonly int[] _days;
    private readonly ClockWindow[] _windows;
    private readonly bool _exceptsHolidays;

    private PeakHours(int[] days, ClockWindow[] windows, bool exceptsHolidays)
    {
        _days = days;
        _windows = windows;
        _exceptsHolidays = exceptsHolidays;
    }

    /// <summary>Reads the likes of <c>Mon-Fri 08:00-20:00</c> and <c>Mon-Sat 07:00-10:00, 17:00-21:00 except holidays</c>.</summary>
    public static PeakHours Parse(string text)
    {
        Match parts = Shape().Match(text.Trim().ToLowerInvariant());
        int first = Array.IndexOf(Weekdays, parts.Groups["day"].Captures.FirstOrDefault()?.Value);
        int last = Array.IndexOf(Weekdays, parts.Groups["day"].Value);
        return first < 0 || last < 0
            ? throw new InputException(
                $"The peak hours cannot be {InputException.Quote(text)}. Write them like '{Usual}' or 'Mon-Sat 07:00-10:00, 17:00-21:00 except holidays'."
            )
            : new PeakHours(
                [.. Enumerable.Range(first, ((last - first + 7) % 7) + 1).Select(day => day % 7)],
                [.. parts.Groups["hours"].Value.Split(',').Select(hours => ClockWindow.ParseRecurring(hours, "The peak hours"))],
                parts.Groups["except"].Success
            );
    }

    /// <summary>How much of an interval lies in them, from 0 to 1.</summary>
    public float ShareOf(LocalStep local, TimeGrid grid) =>
        _days.Contains(local.Weekday) && !(_exceptsHolidays && local.IsHoliday)
            ? (float)Enumerable.Range(local.Slot * grid.Minutes, grid.Minutes).Count(HasMinute) / grid.Minutes
            : 0;

    private bool HasMinute(int minute) => _windows.Any(window => (minute - window.StartMinute + 1440) % 1440 < window.Minutes);

    [GeneratedRegex(@"^(?<day>[a-z]{3})(?:[-–](?<day>[a-z]{3}))? +(?<hours>[-–\d:, ]{1,200}?)(?<except> +except holidays)?$")]
    private static partial Regex Shape();
}
