using Cronos;
using LoadForecast.Core;
using NodaTime;

namespace LoadForecast.Platform.Connections;

/// <summary>Schedules and times of day on a portfolio's clock.</summary>
internal static class LocalTimes
{
    /// <summary>How long before gate closure a day's files are expected, and its receivers are tried.</summary>
    public static readonly TimeSpan BeforeGate = TimeSpan.FromHours(1);

    public static string Checked(string schedule) =>
        CronExpression.TryParse(schedule, CronFormat.Standard, out CronExpression? cron)
        && cron.GetNextOccurrence(DateTime.UnixEpoch) is not null
            ? schedule
            : throw new InputException(
                $"The schedule cannot be {InputException.Quote(schedule)}. Give cron's five fields, such as '*/5 * * * *' for every five minutes or '30 6 * * *' for 06:30."
            );

    // Cronos is given the local time as if it were UTC, since the system may not know the portfolio's zone.
    public static DateTime? Next(string schedule, DateTime after, DateTimeZone zone)
    {
        var local = DateTime.SpecifyKind(Instant.FromDateTimeUtc(after).InZone(zone).ToDateTimeUnspecified(), DateTimeKind.Utc);
        return CronExpression
            .Parse(schedule)
            .GetOccurrences(local, local.AddYears(8), fromInclusive: false)
            .Select(time => (DateTime?)zone.AtLeniently(LocalDateTime.FromDateTime(time)).ToDateTimeUtc())
            .FirstOrDefault(time => time > after);
    }

    /// <summary>The last moment up to now at which the clock showed a time.</summary>
    public static DateTime Latest(TimeOnly time, DateTime now, DateTimeZone zone)
    {
        LocalDate today = Instant.FromDateTimeUtc(now).InZone(zone).Date;
        return On(today, time, zone) is var moment && moment <= now ? moment : On(today.PlusDays(-1), time, zone);
    }

    public static DateTime On(LocalDate day, TimeOnly time, DateTimeZone zone) =>
        zone.AtLeniently(day + LocalTime.FromTimeOnly(time)).ToDateTimeUtc();
}
