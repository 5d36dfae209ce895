using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Operations;
using LoadForecast.Portal.Shell;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LoadForecast.Portal.Admin;

public partial class OperationsPage(OperationsBoard board, JobRetries retries, HealthCheckService health)
{
    /// <summary>The name of the host's health check for the broker.</summary>
    public const string BrokerCheck = "broker";

    // Each check opens a connection, and is logged if it fails.
    private static readonly TimeSpan BrokerPause = TimeSpan.FromSeconds(10);

    private readonly Attempt _attempt = new();
    private OperationsView? _view;
    private DateTimeOffset _brokerCheckedAt;
    private bool _isBrokerAway;

    protected override bool IsLive => true;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (Clock.GetUtcNow() - _brokerCheckedAt > BrokerPause)
        {
            HealthReport broker = await health.CheckHealthAsync(check => check.Name == BrokerCheck, cancellation);
            (_isBrokerAway, _brokerCheckedAt) = (broker.Status != HealthStatus.Healthy, Clock.GetUtcNow());
        }

        _view = await board.ViewAsync(Caller, mostAge: JobWatcher.Interval, cancellation);
    }

    private async Task RetryAsync(FailedJob job)
    {
        await _attempt.RunAsync(async () =>
        {
            await retries.RetryAsync(Caller, job.Id, CancellationToken.None);
            _view = await board.ViewAsync(Caller, mostAge: TimeSpan.Zero, CancellationToken.None);
        });
    }
}
