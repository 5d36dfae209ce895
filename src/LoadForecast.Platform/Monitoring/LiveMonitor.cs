using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Monitoring;

/// <param name="Days">At the first lead.</param>
/// <param name="Leads">The same forecasts at each lead, as far as their readings have come.</param>
/// <param name="LateForecasts">How many of the scored ones were issued after their span had begun.</param>
/// <param name="Review">The latest job that scores the forecasts.</param>
public sealed record MonitorView(
    IReadOnlyList<LiveDay> Days,
    IReadOnlyList<LiveLead> Leads,
    int LateForecasts,
    IReadOnlyList<Alert> Alerts,
    Job? Review
);

/// <summary>How the issued forecasts have done.</summary>
public sealed class LiveMonitor(Database database)
{
    private const int MostAlerts = 20;

    /// <param name="days">How far back to go from the latest forecast that has been scored.</param>
    public async Task<MonitorView> GetAsync(Caller caller, Guid deploymentId, int days, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Deployment deployment = await db.GetAsync<Deployment>(deploymentId, cancellation);
        DateTimeZone zone = await db.ZoneAsync(deployment.PortfolioId, cancellation);
        Job? review = await db
            .Jobs.Where(job => job.SubjectId == deploymentId)
            .OrderByDescending(job => job.Stage)
            .FirstOrDefaultAsync(cancellation);
        IQueryable<IssuedForecast> scored = db.OnReportedDays(deployment, zone)
            .Where(forecast => db.ForecastScores.Any(score => score.ForecastId == forecast.Id));
        if (await scored.MaxAsync(forecast => (DateTime?)forecast.Origin, cancellation) is { } latest)
        {
            LocalDate lastDay = Instant.FromDateTimeUtc(latest).InZone(zone).Date;
            DateTime from = lastDay.PlusDays(1 - days).AtStartOfDayInZone(zone).ToDateTimeUtc();
            scored = scored.Where(forecast => forecast.Origin >= from);
        }

        (LocalDate Day, LiveScore Score)[] scores = await db.ScoresAsync(scored, zone, cancellation);
        return new MonitorView(
            LiveDay.Of(scores),
            [
                .. scores
                    .SelectMany(each => each.Score.Leads.Index())
                    .GroupBy(lead => lead.Index, lead => lead.Item)
                    .Select(lead => new LiveLead(
                        LiveError.Sum(lead.Select(each => each.Meters)),
                        LiveError.Sum(lead.Select(each => each.Total)),
                        lead.Sum(each => each.Forecasts)
                    )),
            ],
            await scored.CountAsync(forecast => forecast.IssuedAt > forecast.Origin, cancellation),
            await db
                .Alerts.Where(alert => alert.DeploymentId == deploymentId)
                .OrderBy(alert => alert.ResolvedAt != null)
                .ThenByDescending(alert => alert.RaisedAt)
                .Take(MostAlerts)
                .ToListAsync(cancellation),
            review
        );
    }

    /// <summary>Of all the tenant's portfolios, oldest first.</summary>
    public async Task<IReadOnlyList<Alert>> OpenAlertsAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db
            .Alerts.Where(alert => alert.ResolvedAt == null)
            .OrderBy(alert => alert.RaisedAt)
            .ToListAsync(cancellation);
    }
}
