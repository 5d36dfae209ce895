using LoadForecast.Platform.Jobs;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LoadForecast.App.Hosting;

/// <summary>Without the database a process is of no use. Without the broker or a worker it is only degraded: pages work, and jobs wait.</summary>
internal static class Health
{
    public static void AddHealth(this IServiceCollection services)
    {
        services.AddHealthChecks().AddCheck<WorkersCheck>("database and workers", timeout: TimeSpan.FromSeconds(5));
        services.PostConfigure<HealthCheckServiceOptions>(health =>
        {
            foreach (HealthCheckRegistration bus in health.Registrations.Where(check => check.Tags.Contains("masstransit")))
            {
                bus.FailureStatus = HealthStatus.Degraded;
            }
        });
    }

    public static void MapHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous().ShortCircuit();
        app.MapHealthChecks("/health/ready").AllowAnonymous().ShortCircuit();
    }

    private sealed class WorkersCheck(WorkerRoll roll) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            await roll.AliveAsync(cancellationToken) is []
                ? HealthCheckResult.Degraded("No worker is alive.")
                : HealthCheckResult.Healthy();
    }
}
