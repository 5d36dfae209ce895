using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Connections;

/// <summary>Finds what a feed should have brought by now: something by its stated time, and whatever it usually brings.</summary>
internal static class LateFiles
{
    // A kind of file is expected once it has come in time on so many days of a week, and until it has stayed away for weeks.
    private const int UsualDays = 3,
        Week = 7,
        DaysLookedAt = 4 * Week;

    // What comes on the evening before counts for an early deadline.
    private static readonly TimeSpan Evening = TimeSpan.FromHours(12);

    /// <summary>Null if nothing is late.</summary>
    public static async Task<string?> FindAsync(PlatformDb db, Connection feed, DateTime now, CancellationToken cancellation)
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(feed.PortfolioId, cancellation);
        TimeOnly? stated = feed.ReadSettings().ExpectedBy;
        DateTimeZone zone = TimeZones.Named(portfolio.TimeZone);
        if (
            (stated ?? portfolio.GateClosure?.Add(-LocalTimes.BeforeGate)) is not { } time
            || LocalTimes.Latest(time, now, zone) < feed.CreatedAt
        )
        {
            return null;
        }

        LocalDate today = Instant.FromDateTimeUtc(LocalTimes.Latest(time, now, zone)).InZone(zone).Date;
        DateTime DeadlineOf(LocalDate day) => LocalTimes.On(day, time, zone);
        DateTime StartOf(LocalDate day) => new[] { zone.AtStartOfDay(day).ToDateTimeUtc(), DeadlineOf(day) - Evening }.Min();

        DateTime since = StartOf(today.PlusDays(-DaysLookedAt));
        var came = await db
            .Uploads.Where(upload => upload.ConnectionId == feed.Id && upload.CreatedAt >= since)
            .Select(upload => new
            {
                upload.Kind,
                upload.CreatedAt,
                IsUnread = upload.IsKindOpen && upload.Options == null,
            })
            .ToListAsync(cancellation);
        var fresh = came.FindAll(file => file.CreatedAt >= StartOf(today));
        bool IsMissing(UploadKind kind)
        {
            bool Came(LocalDate day, DateTime by) =>
                came.Exists(file => file.Kind == kind && file.CreatedAt >= StartOf(day) && file.CreatedAt <= by);
            LocalDate[] days =
            [
                .. new DateInterval(today.PlusDays(-DaysLookedAt), today.PlusDays(-1)).Where(day =>
                    Came(day, StartOf(day.PlusDays(1)))
                ),
            ];
            if (
                days is not [var first, .., var last]
                || days.Count(day => day > last.PlusDays(-Week) && Came(day, DeadlineOf(day))) < UsualDays
            )
            {
                return false;
            }

            // A sender that left a day of the week out last time, as at a weekend, may do so again.
            bool IsDayOff(LocalDate day) =>
                day.PlusDays(-Week) is var before && before > first && before < last && !days.Contains(before);
            return !new DateInterval(last.PlusDays(1), today).All(IsDayOff);
        }

        IEnumerable<UploadKind> expected =
            feed.Kind == ConnectionKind.Weather ? [UploadKind.WeatherForecast] : Enum.GetValues<UploadKind>().Where(IsMissing);
        string[] missing = [.. expected.Where(kind => !fresh.Exists(file => file.Kind == kind || file.IsUnread)).Select(InWords)];
        string? what =
            missing is not [] ? string.Join(" and no ", missing)
            : stated is not null && fresh is [] ? "file"
            : null;
        return what is null
            ? null
            : $"{feed.Name} had brought no {what} by {time:HH:mm} on {today:ddd d MMM}. Forecasts go on with what has come. Check the source, or upload the file by hand.";
    }

    private static string InWords(UploadKind kind) =>
        kind switch
        {
            UploadKind.Weather => "weather records",
            UploadKind.WeatherForecast => "weather forecast",
            UploadKind.ExternalForecast => "rival's forecast",
            _ => $"{kind}".ToLowerInvariant(),
        };
}
