using LoadForecast.Core.Quality;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Quality;

/// <summary>Keeps an alert open while readings that live forecasts would have leant on are held back.</summary>
public sealed class SuspectAlert(Alerts alerts)
{
    private const int RecentDays = 14;

    /// <param name="incidents">The latest first.</param>
    public async Task UpdateAsync(PlatformDb db, Guid portfolioId, IReadOnlyList<Incident> incidents, DateOnly? lastDay)
    {
        string? message = Incident.Summary([.. incidents.Where(each => each.LastDay.AddDays(RecentDays) > lastDay)]) is { } held
            ? $"{held} Send corrected readings, or accept these on the Quality tab."
            : null;
        foreach (
            Deployment deployment in await db
                .Deployments.Where(each => each.PortfolioId == portfolioId && each.ChampionId != null)
                .ToListAsync()
        )
        {
            // Another bad file is news, so it gets an alert and an e-mail of its own.
            if (!await db.OpenAlerts(deployment.Id).AnyAsync(open => open.Message == message))
            {
                await alerts.ResolveAsync(db, deployment, AlertKind.SuspectReadings);
                await (
                    message is null ? Task.CompletedTask : alerts.RaiseAsync(db, deployment, AlertKind.SuspectReadings, message)
                );
            }
        }
    }
}
