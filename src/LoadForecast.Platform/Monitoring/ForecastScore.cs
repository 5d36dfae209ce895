using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Monitoring;

/// <summary>An issued forecast's <see cref="LiveScore"/>. It is replaced as readings arrive or are revised.</summary>
public sealed class ForecastScore : TenantOwned
{
    public required Guid ForecastId { get; init; }

    public required byte[] Data { get; init; }
}

public static class ScoreQueries
{
    /// <summary>
    /// The forecasts that count, on the days that most meters have reported to their end. Forecasts of hours are scored one by one,
    /// and the first of them are not yet their day.
    /// </summary>
    public static IQueryable<IssuedForecast> OnReportedDays(this PlatformDb db, Deployment deployment, DateTimeZone zone)
    {
        DateTime end = deployment.ReportedThrough is { } last
            ? LocalDate.FromDateOnly(last.AddDays(1)).AtStartOfDayInZone(zone).ToDateTimeUtc()
            : DateTime.UnixEpoch;
        return db.Standing(deployment.Id).Where(forecast => forecast.Origin < end);
    }

    /// <summary>The scores of those of the forecasts that have one, each with the day of its origin.</summary>
    public static async Task<(LocalDate Day, LiveScore Score)[]> ScoresAsync(
        this PlatformDb db,
        IQueryable<IssuedForecast> forecasts,
        DateTimeZone zone,
        CancellationToken cancellation
    )
    {
        var scores = await (
            from forecast in forecasts
            join score in db.ForecastScores on forecast.Id equals score.ForecastId
            select new { forecast.Origin, score.Data }
        ).ToListAsync(cancellation);
        return [.. scores.Select(row => (Instant.FromDateTimeUtc(row.Origin).InZone(zone).Date, LiveScore.Load(row.Data)))];
    }
}
