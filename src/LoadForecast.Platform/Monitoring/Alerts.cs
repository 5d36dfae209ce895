using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Monitoring;

/// <summary>Raises and resolves alerts within the caller's transaction.</summary>
public sealed class Alerts(TimeProvider clock)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>If one of this kind is open already, that one gets the newer message.</summary>
    public Task RaiseAsync(PlatformDb db, Deployment deployment, AlertKind kind, string message) =>
        RaiseAsync(
            db,
            db.OpenAlerts(deployment.Id),
            new Alert
            {
                PortfolioId = deployment.PortfolioId,
                DeploymentId = deployment.Id,
                Kind = kind,
                Message = message,
                RaisedAt = Now,
            }
        );

    public Task RaiseAsync(PlatformDb db, Connection connection, AlertKind kind, string message) =>
        RaiseAsync(
            db,
            db.OpenAlerts(connection),
            new Alert
            {
                PortfolioId = connection.PortfolioId,
                ConnectionId = connection.Id,
                Kind = kind,
                Message = message,
                RaisedAt = Now,
            }
        );

    public Task ResolveAsync(PlatformDb db, Deployment deployment, params AlertKind[] kinds) =>
        ResolveAsync(db.OpenAlerts(deployment.Id), kinds);

    public Task ResolveAsync(PlatformDb db, Connection connection, AlertKind kind) =>
        ResolveAsync(db.OpenAlerts(connection), [kind]);

    private static async Task RaiseAsync(PlatformDb db, IQueryable<Alert> open, Alert raised)
    {
        if (await open.FirstOrDefaultAsync(alert => alert.Kind == raised.Kind) is { } earlier)
        {
            earlier.Message = raised.Message;
            return;
        }

        db.Alerts.Add(raised).Entity.MailAt = raised.RaisedAt;

        // A webhook that is failing cannot be told so.
        await db.DeliverAsync(
            raised.PortfolioId,
            DeliveryKind.Alert,
            raised.Id,
            $"the alert '{raised.Title}'",
            raised.RaisedAt,
            to => to.Id != raised.ConnectionId
        );
    }

    private Task<int> ResolveAsync(IQueryable<Alert> open, AlertKind[] kinds)
    {
        DateTime now = Now;
        return open.Where(alert => kinds.Contains(alert.Kind))
            .ExecuteUpdateAsync(set => set.SetProperty(alert => alert.ResolvedAt, now));
    }
}
