using System.Diagnostics;
using LoadForecast.Platform.Jobs;
using LoadForecast.Portal.Admin;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LoadForecast.App.Hosting;

/// <summary>Without the database, or room in it, a process is of no use. Without the broker or a worker it is only degraded: pages work, and jobs wait.</summary>
internal static class Health
{
    private const string Ready = "loadforecast";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    // MassTransit's own check is passed over: it calls a bus that only sends healthy, whatever has become of the broker.
    public static void AddHealth(this IServiceCollection services, BrokerSettings broker, DiskCheck disk) =>
        services
            .AddHealthChecks()
            .AddCheck<WorkersCheck>("database and workers", HealthStatus.Unhealthy, [Ready], Patience)
            .AddCheck("disk", disk, HealthStatus.Unhealthy, [Ready], Patience)
            .AddCheck(OperationsPage.BrokerCheck, new BrokerCheck(broker), HealthStatus.Degraded, [Ready], Patience);

    public static void MapHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous().ShortCircuit();
        app.MapHealthChecks("/health/ready", new HealthCheckOptions { Predicate = check => check.Tags.Contains(Ready) })
            .AllowAnonymous()
            .ShortCircuit();
    }

    private sealed class WorkersCheck(WorkerRoll roll) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            await roll.AliveAsync(cancellationToken) is []
                ? HealthCheckResult.Degraded("No worker is alive.")
                : HealthCheckResult.Healthy();
    }

    /// <summary>Anyone may ask, so one connection to the broker answers for a while.</summary>
    private sealed class BrokerCheck(BrokerSettings broker) : IHealthCheck
    {
        private static readonly TimeSpan Validity = TimeSpan.FromSeconds(2);

        private readonly Lock _turn = new();
        private Task? _check;
        private long _checkedAt;

        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
        {
            lock (_turn)
            {
                if (_check is null || (_check.IsCompleted && Stopwatch.GetElapsedTime(_checkedAt) > Validity))
                {
                    (_check, _checkedAt) = (broker.CheckAsync(CancellationToken.None), Stopwatch.GetTimestamp());
                }
            }

            await _check.WaitAsync(cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
