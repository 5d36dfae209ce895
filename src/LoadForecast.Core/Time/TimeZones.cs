using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Core.Time;

public static partial class TimeZones
{
    public static IReadOnlyList<string> Names => DateTimeZoneProviders.Tzdb.Ids;

    public static DateTimeZone Named(string name)
    {
        string? known = Names.FirstOrDefault(id => id.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) ?? OfCity(name);
        return known is not null
            ? DateTimeZoneProviders.Tzdb[known]
            : Fixed(name.Trim())
                ?? throw new InputException(
                    $"Unknown time zone {InputException.Quote(name)}. Use an IANA name such as Europe/London or Australia/Sydney, or a fixed offset such as UTC+10."
                );
    }

    // Only the zones that have a city count, so that Central or East is not taken for one.
    private static string? OfCity(string city) =>
        TzdbDateTimeZoneSource
            .Default.ZoneLocations!.Select(zone => zone.ZoneId)
            .Where(id => id.EndsWith($"/{city.Trim().Replace(' ', '_')}", StringComparison.OrdinalIgnoreCase))
            .ToArray()
            is [var only]
            ? only
            : null;

    private static DateTimeZone? Fixed(string name) =>
        FixedOffset().Match(name) is { Success: true, Groups: var part }
            ? DateTimeZone.ForOffset(
                Offset.FromSeconds(
                    (part["sign"].Value == "-" ? -60 : 60)
                        * (
                            (int.Parse(part["hours"].Value, CultureInfo.InvariantCulture) * 60)
                            + int.Parse($"0{part["minutes"].Value}", CultureInfo.InvariantCulture)
                        )
                )
            )
            : null;

    [GeneratedRegex("^(UTC|GMT)? ?(?<sign>[+-])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>00|30|45))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();
}
