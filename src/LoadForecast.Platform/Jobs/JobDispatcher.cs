using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Jobs;

/// <summary>
/// Publishes jobs from their rows. A job is saved with the change that asked for it, so neither can happen without the other.
/// Every portal and worker has one, so a run goes on while the portal is away.
/// </summary>
public sealed partial class JobDispatcher(
    JobLedger ledger,
    JobOutbox outbox,
    JobSignal signal,
    IBus bus,
    IOptions<JobSettings> settings,
    TimeProvider clock,
    ILogger<JobDispatcher> log
) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSend = TimeSpan.FromSeconds(10);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using ITimer poll = clock.CreateTimer(_ => signal.Raise(), null, TimeSpan.Zero, PollInterval);
        DateTimeOffset? nextRecovery = null;
        DateTimeOffset nextSweep = DateTimeOffset.MinValue;
        while (await signal.WaitAsync(stoppingToken))
        {
            try
            {
                // While the database was away no heartbeat could be saved, so the workers get time to be heard again.
                DateTimeOffset now = clock.GetUtcNow();
                if (now >= (nextRecovery ??= now + settings.Value.LongestSilence()))
                {
                    nextRecovery = now + (PollInterval / 2);
                    await ledger.RecoverSilentAsync(stoppingToken);
                }

                await SendAsync(await outbox.TakeDueAsync(stoppingToken), stoppingToken);
                if (now >= nextSweep)
                {
                    nextSweep = now + (PollInterval / 2);
                    await ledger.SweepAsync(stoppingToken);
                }
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                return;
            }
            catch (Exception fault)
            {
                nextRecovery = null;
                LogFault(fault);
            }
        }
    }

    private async Task SendAsync(IReadOnlyList<Job> jobs, CancellationToken stopping)
    {
        try
        {
            foreach (Job job in jobs)
            {
                using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                patience.CancelAfter(LongestSend);
                using var span = JobTelemetry.Sending(job);
                ISendEndpoint endpoint = await bus.GetSendEndpoint(new Uri($"queue:{job.Queue}"));
                await endpoint.Send(new JobMessage(job.TenantId, job.Id), patience.Token).WaitAsync(patience.Token);
            }
        }
        catch (Exception fault) when (!stopping.IsCancellationRequested)
        {
            LogFault(fault);
        }
    }

    [LoggerMessage(LogLevel.Error, "Jobs could not be dispatched. They stay queued, and will be tried again.")]
    private partial void LogFault(Exception fault);
}
