using NodaTime;

namespace LoadForecast.Core.Time;

public static class DailySchedule
{
    /// <summary>
    /// The first time after an instant that the local clock shows a time of day. There is exactly one a day:
    /// a time that the clocks repeat counts the first time, and one that they skip comes an hour later.
    /// </summary>
    public static Instant NextAfter(Instant after, LocalTime time, DateTimeZone zone)
    {
        LocalDate day = after.InZone(zone).Date.PlusDays(-1);
        while (zone.AtLeniently(day + time).ToInstant() <= after)
        {
            day = day.PlusDays(1);
        }

        return zone.AtLeniently(day + time).ToInstant();
    }
}
