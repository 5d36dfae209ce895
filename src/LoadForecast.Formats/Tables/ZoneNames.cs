using System.Globalization;
using System.Text.RegularExpressions;
using LoadForecast.Core.Time;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Formats.Tables;

internal static partial class ZoneNames
{
    private const int LargestOffset = 14 * 60;

    // Naming both seasons, as ENTSO-E does, leaves no doubt.
    private static readonly (string Seasons, string? Zone)[] Pairs =
    [
        ("CET/CEST", "Europe/Brussels"),
        ("EET/EEST", "Europe/Athens"),
        ("WET/WEST", "Europe/Lisbon"),
    ];

    /// <summary>The zone that a heading or title names. CET and EST are not taken, since files use them for clocks that change too.</summary>
    public static string? In(string text) =>
        Region().Matches(text).Select(match => match.Value).FirstOrDefault(TimeZones.Names.Contains)
        ?? Array.Find(Pairs, pair => text.Replace(" ", "").Contains(pair.Seasons, StringComparison.Ordinal)).Zone
        ?? (
            Fixed().Match(text) is { Success: true } match
            && StampParser.TryParseOffset(match.Value.Replace(" ", ""), out int minutes)
                ? Name(minutes)
                : null
        );

    /// <summary>The zone of an offset in hours, minutes or seconds, or written as +01:00. Null if it is none.</summary>
    public static string? OfOffset(string text)
    {
        if (StampParser.TryParseOffset(text, out int written))
        {
            return Name(written);
        }

        bool isNumber = double.TryParse(
            text.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        );
        double minutes =
            Math.Abs(number) <= LargestOffset / 60 ? number * 60
            : Math.Abs(number) <= LargestOffset ? number
            : number / 60;
        return isNumber && Math.Abs(minutes) <= LargestOffset && minutes % 15 == 0 ? Name((int)minutes) : null;
    }

    /// <summary>Whether a title has the likes of UTC+1 or "in UTC", other than as part of the time at which the file was made.</summary>
    public static bool StatesOffset(string title) => Stated().IsMatch(title) && !Dated().IsMatch(title);

    // "Eastern Standard Time" is also what Windows calls a clock that changes.
    public static bool DeniesSummerTime(string title) => NoSummerTime().IsMatch(title);

    public static bool IsStandardTime(Label heading) =>
        heading.Words.Intersect(["lst", "hnl", "normalzeit", "winterzeit", "wintertijd", "normaltid"]).Any()
        || heading.Text.Contains("standard time", StringComparison.OrdinalIgnoreCase);

    public static DateTimeZone WithoutSummerTime(DateTimeZone zone) =>
        DateTimeZone.ForOffset(Seasons(zone).Min(season => season.WallOffset));

    /// <summary>A zone's winter and summer in a recent year.</summary>
    public static ZoneInterval[] Seasons(DateTimeZone zone) =>
        [zone.GetZoneInterval(Instant.FromUtc(2024, 1, 15, 0, 0)), zone.GetZoneInterval(Instant.FromUtc(2024, 7, 15, 0, 0))];

    private static string Name(int minutes) =>
        $"UTC{(minutes < 0 ? '-' : '+')}{Math.Abs(minutes) / 60:00}:{Math.Abs(minutes) % 60:00}";

    [GeneratedRegex(@"\b(utc|gmt) ?[+-] ?\d|\bin (utc|gmt)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Stated();

    [GeneratedRegex(@"\d[-./]\d\d?[-./]\d|\d{4}")]
    private static partial Regex Dated();

    [GeneratedRegex(
        @"\b((local|in) standard time|(no|not|without|ohne|keine) (\w+ ){0,2}(daylight|dst|summer ?time|sommerzeit))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoSummerTime();

    [GeneratedRegex(@"[A-Z][a-z]+(/[A-Z][A-Za-z_-]+)+")]
    private static partial Regex Region();

    [GeneratedRegex(
        @"(?<![A-Za-z/])((?i:utc|gmt)( ?[+-] ?\d\d?(:\d\d)?)?|AEST|AWST|NZST)(?![A-Za-z/]|[ _](?i:offset))|(?<=[a-z])(UTC|Utc)$"
    )]
    private static partial Regex Fixed();
}
