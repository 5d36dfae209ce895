using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Worker.Jobs;

/// <summary>Keeps this worker on the roll while it runs.</summary>
internal sealed partial class Presence(WorkerNode worker, WorkerRoll roll, TimeProvider clock, ILogger<Presence> log)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await roll.BeatAsync(worker, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await TryAsync(roll.LeaveAsync);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        await using CancellationTokenRegistration stop = stoppingToken.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            await TryAsync(roll.BeatAsync);
        }
    }

    private async Task TryAsync(Func<WorkerNode, CancellationToken, Task> tell)
    {
        try
        {
            await tell(worker, CancellationToken.None);
        }
        catch (Exception fault) when (fault.MayPass())
        {
            LogUnheard(fault.GetBaseException().Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "This worker's row could not be written: {Cause}")]
    private partial void LogUnheard(string cause);
}
