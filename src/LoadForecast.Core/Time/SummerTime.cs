using NodaTime;

namespace LoadForecast.Core.Time;

internal static class SummerTime
{
    private static readonly string[] Regions =
    [
        "America/Los_Angeles",
        "America/Denver",
        "America/Chicago",
        "America/New_York",
        "Europe/London",
        "Europe/Berlin",
        "Europe/Athens",
        "Australia/Adelaide",
        "Australia/Sydney",
        "Pacific/Auckland",
    ];

    /// <summary>
    /// The zone whose clocks the customers may live by. Markets often keep standard time all year while their people do not,
    /// so a fixed offset gets the main region with that standard time. Where that is wrong, a model learns that it has no effect.
    /// </summary>
    public static DateTimeZone ZoneFor(DateTimeZone zone) =>
        zone.MinOffset != zone.MaxOffset
            ? zone
            : Regions
                .Select(name => DateTimeZoneProviders.Tzdb[name])
                .FirstOrDefault(
                    region => region.GetZoneInterval(Instant.FromUtc(2020, 1, 1, 0, 0)).StandardOffset == zone.MinOffset,
                    zone
                );
}
