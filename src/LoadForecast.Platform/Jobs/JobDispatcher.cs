using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Platform.Jobs;

/// <summary>Publishes jobs from their rows. A job is saved with the change that asked for it, so neither can happen without the other.</summary>
public sealed partial class JobDispatcher(
    JobLedger ledger,
    JobSignal signal,
    IBus bus,
    TimeProvider clock,
    ILogger<JobDispatcher> log
) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using ITimer poll = clock.CreateTimer(_ => signal.Raise(), null, TimeSpan.Zero, PollInterval);
        while (await signal.WaitAsync(stoppingToken))
        {
            try
            {
                await ledger.RecoverSilentAsync(stoppingToken);
                foreach (Job job in await ledger.TakeDueAsync(stoppingToken))
                {
                    ISendEndpoint endpoint = await bus.GetSendEndpoint(new Uri($"queue:{JobQueues.For(job.Kind)}"));
                    await endpoint.Send(new JobMessage(job.TenantId, job.Id), stoppingToken);
                }
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                return;
            }
            catch (Exception fault)
            {
                LogFault(fault);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Jobs could not be dispatched. They stay queued, and will be tried again.")]
    private partial void LogFault(Exception fault);
}
