using System.Text.RegularExpressions;
using LoadForecast.Core.Time;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Formats.Tables;

internal static partial class ZoneNames
{
    /// <summary>The zone that a heading or title names. CET and EST are not taken, since files use them for clocks that change too.</summary>
    public static string? In(string text) =>
        Region().Matches(text).Select(match => match.Value).FirstOrDefault(TimeZones.Names.Contains)
        ?? (
            Fixed().Match(text) is { Success: true } match
            && StampParser.TryParseOffset(match.Value.Replace(" ", ""), out int minutes)
                ? $"UTC{(minutes < 0 ? '-' : '+')}{Math.Abs(minutes) / 60:00}:{Math.Abs(minutes) % 60:00}"
                : null
        );

    public static bool IsStandardTime(Label heading) =>
        heading.Words.Contains("lst") || heading.Text.Contains("standard time", StringComparison.OrdinalIgnoreCase);

    public static DateTimeZone WithoutSummerTime(DateTimeZone zone) =>
        DateTimeZone.ForOffset(Seasons(zone).Min(season => season.WallOffset));

    /// <summary>A zone's winter and summer in a recent year.</summary>
    public static ZoneInterval[] Seasons(DateTimeZone zone) =>
        [zone.GetZoneInterval(Instant.FromUtc(2024, 1, 15, 0, 0)), zone.GetZoneInterval(Instant.FromUtc(2024, 7, 15, 0, 0))];

    [GeneratedRegex(@"[A-Z][a-z]+(/[A-Z][A-Za-z_-]+)+")]
    private static partial Regex Region();

    [GeneratedRegex(@"(?<![A-Za-z/])((?i:utc|gmt)( ?[+-] ?\d\d?(:\d\d)?)?|AEST|AWST|NZST)(?![A-Za-z/])|(?<=[a-z])(UTC|Utc)$")]
    private static partial Regex Fixed();
}
