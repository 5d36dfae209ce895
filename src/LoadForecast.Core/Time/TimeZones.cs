using NodaTime;

namespace LoadForecast.Core.Time;

public static class TimeZones
{
    public static IReadOnlyList<string> Names => DateTimeZoneProviders.Tzdb.Ids;

    public static DateTimeZone Named(string name)
    {
        string? known = Names.FirstOrDefault(id => id.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return known is not null
            ? DateTimeZoneProviders.Tzdb[known]
            : throw new InputException(
                $"Unknown time zone {InputException.Quote(name)}. Use an IANA name such as Europe/London or Australia/Sydney."
            );
    }
}
