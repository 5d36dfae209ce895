using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Monitoring;

/// <summary>Raises and resolves alerts within the caller's transaction.</summary>
public sealed class Alerts(TimeProvider clock)
{
    /// <summary>If one of this kind is open already, that one gets the newer message.</summary>
    public async Task RaiseAsync(PlatformDb db, Deployment deployment, AlertKind kind, string message)
    {
        if (await db.OpenAlerts(deployment.Id).FirstOrDefaultAsync(alert => alert.Kind == kind) is { } open)
        {
            open.Message = message;
            return;
        }

        DateTime now = clock.GetUtcNow().UtcDateTime;
        db.Alerts.Add(
            new Alert
            {
                PortfolioId = deployment.PortfolioId,
                DeploymentId = deployment.Id,
                Kind = kind,
                Message = message,
                RaisedAt = now,
                MailAt = now,
            }
        );
    }

    public Task ResolveAsync(PlatformDb db, Deployment deployment, params AlertKind[] kinds)
    {
        DateTime now = clock.GetUtcNow().UtcDateTime;
        return db.OpenAlerts(deployment.Id)
            .Where(alert => kinds.Contains(alert.Kind))
            .ExecuteUpdateAsync(set => set.SetProperty(alert => alert.ResolvedAt, now));
    }
}
