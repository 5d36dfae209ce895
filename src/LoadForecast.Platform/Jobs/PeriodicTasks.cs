using LoadForecast.Platform.Connections;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Tenants;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Platform.Jobs;

/// <summary>Looks every few seconds for what has fallen due. Each task has a loop of its own, so a slow mail server delays no forecast.</summary>
public sealed partial class PeriodicTasks(
    LiveScheduler scheduler,
    GateScheduler gates,
    RetentionStore retention,
    AlertMail mail,
    TenantRemoval removal,
    MeterEraser eraser,
    EventEditor events,
    ConnectionScheduler connections,
    ConnectionWatch watch,
    QuickStartGuide guide,
    TimeProvider clock,
    ILogger<PeriodicTasks> log
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            RepeatAsync(scheduler.RunAsync, stoppingToken),
            RepeatAsync(gates.RunAsync, stoppingToken),
            RepeatAsync(connections.QueueDueAsync, stoppingToken),
            RepeatAsync(connections.CollectInboxesAsync, stoppingToken),
            RepeatAsync(connections.FillOutboxesAsync, stoppingToken),
            RepeatAsync(watch.RunAsync, stoppingToken),
            RepeatAsync(guide.AdvanceAsync, stoppingToken),
            RepeatAsync(retention.QueueDueAsync, stoppingToken),
            RepeatAsync(eraser.QueueDueAsync, stoppingToken),
            RepeatAsync(events.QueueOverdueAsync, stoppingToken),
            RepeatAsync(mail.SendDueAsync, stoppingToken),
            RepeatAsync(removal.RunAsync, stoppingToken)
        );

    private async Task RepeatAsync(Func<CancellationToken, Task> task, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        await using CancellationTokenRegistration stop = stopping.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            try
            {
                await task(stopping);
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                LogFault(fault);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Scheduled work could not be started. It stays due, and will be tried again.")]
    private partial void LogFault(Exception fault);
}
