using System.Diagnostics;
using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Partitions;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace LoadForecast.Worker.Jobs;

/// <summary>Claims a job, keeps its heartbeat going while a handler works, and commits the outcome before the message is acknowledged.</summary>
internal sealed partial class JobConsumer(
    JobLedger ledger,
    JobHandlers handlers,
    WorkerNode worker,
    IHostApplicationLifetime host,
    IOptions<JobSettings> settings,
    TimeProvider clock,
    ILogger<JobConsumer> log
) : IConsumer<JobMessage>
{
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWindDown = TimeSpan.FromSeconds(3);

    public async Task Consume(ConsumeContext<JobMessage> context)
    {
        try
        {
            if (
                !host.ApplicationStopping.IsCancellationRequested
                && await ledger.ClaimAsync(context.Message, worker.Id, CancellationToken.None) is { } job
            )
            {
                await AttemptAsync(job);
            }
        }
        catch (Exception fault) when (fault.MayPass())
        {
            LogUnrecorded(fault, context.Message.JobId);
        }
    }

    private async Task AttemptAsync(Job job)
    {
        using Activity? span = JobTelemetry.Running(job);
        long started = clock.GetTimestamp();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(host.ApplicationStopping);
        var run = new JobRun(job, stop.Token);
        Task heartbeat = BeatAsync(run, stop);
        try
        {
            string outcome = await OutcomeAsync(run);
            TimeSpan duration = clock.GetElapsedTime(started);
            JobTelemetry.Ended(job, outcome, duration);
            LogEnded(job.Kind, job.Id, job.TenantId, job.Attempt, outcome, duration.TotalSeconds);
        }
        finally
        {
            await stop.CancelAsync();
            await heartbeat;
        }
    }

    private async Task<string> OutcomeAsync(JobRun run)
    {
        Job job = run.Job;
        try
        {
            // A step that cannot be interrupted must not keep its slot after a cancel, nor its job from being handed back.
            using var abandon = new CancellationTokenSource();
            await using CancellationTokenRegistration stopping = run.Cancellation.Register(() =>
                abandon.CancelAfter(LongestWindDown)
            );
            JobResult? result = await handlers.RunAsync(run).WaitAsync(abandon.Token);
            return result is null ? "split"
                : await ledger.SucceedAsync(job, result.Invoke) ? "succeeded"
                : "superseded";
        }
        catch (SupersededException)
        {
            return "superseded";
        }
        catch (Exception) when (run.Cancellation.IsCancellationRequested)
        {
            return await RecordAsync("stopped", () => ledger.ReleaseAsync(job));
        }
        catch (InputException fault)
        {
            return await RecordAsync("refused", () => ledger.FailAsync(job, JobFailure.Input, fault.Message));
        }
        catch (Exception fault) when (fault.IsDiskFull())
        {
            LogNoRoom(job.Kind, job.Id, job.TenantId, fault.GetBaseException().Message);
            return await RecordAsync("put-off", () => ledger.AwaitRoomAsync(job));
        }
        catch (Exception fault) when (fault.MayPass() && job.Retries < JobLedger.MostRetries)
        {
            LogPutOff(fault, job.Kind, job.Id, job.TenantId);
            return await RecordAsync("put-off", () => ledger.PutOffAsync(job));
        }
        catch (Exception fault)
        {
            LogFault(fault, job.Kind, job.LeadId ?? job.Id, job.TenantId);
            string error =
                $"Something went wrong that is not your data's fault. Try again, and if it fails again give your admin the job id {job.LeadId ?? job.Id}.";
            return await RecordAsync("failed", () => ledger.FailAsync(job, JobFailure.Fault, error));
        }
    }

    // It waits for a database that is away. Otherwise the job would count as one that had killed its worker.
    private async Task<string> RecordAsync(string outcome, Func<Task> record)
    {
        for (int waited = 0; ; waited++)
        {
            try
            {
                await record();
                return outcome;
            }
            catch (Exception fault)
                when (fault.MayPass()
                    && (waited < settings.Value.SilenceSeconds || fault.IsDiskFull())
                    && !host.ApplicationStopping.IsCancellationRequested
                )
            {
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    private async Task BeatAsync(JobRun run, CancellationTokenSource stop)
    {
        using var timer = new PeriodicTimer(HeartbeatInterval, clock);
        await using CancellationTokenRegistration ending = stop.Token.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                if (!await ledger.HeartbeatAsync(run.Job, run.Progress, run.Curve?.Save()))
                {
                    await stop.CancelAsync();
                }
            }
            catch (Exception fault) when (fault.MayPass())
            {
                LogMissedHeartbeat(run.Job.Id, fault.GetBaseException().Message);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Information,
        "The {Kind} job {JobId} of tenant {TenantId}, attempt {Attempt}: {Outcome} after {Seconds:0.0} s."
    )]
    private partial void LogEnded(JobKind kind, Guid jobId, Guid tenantId, int attempt, string outcome, double seconds);

    [LoggerMessage(LogLevel.Error, "The {Kind} job {JobId} of tenant {TenantId} failed.")]
    private partial void LogFault(Exception fault, JobKind kind, Guid jobId, Guid tenantId);

    [LoggerMessage(
        LogLevel.Warning,
        "The {Kind} job {JobId} of tenant {TenantId} met a fault that may pass. It will be tried again."
    )]
    private partial void LogPutOff(Exception fault, JobKind kind, Guid jobId, Guid tenantId);

    [LoggerMessage(LogLevel.Error, "The {Kind} job {JobId} of tenant {TenantId} waits until space is freed on the disk: {Cause}")]
    private partial void LogNoRoom(JobKind kind, Guid jobId, Guid tenantId, string cause);

    [LoggerMessage(LogLevel.Warning, "The row of job {JobId} could not be written. The job will be sent again.")]
    private partial void LogUnrecorded(Exception fault, Guid jobId);

    [LoggerMessage(LogLevel.Warning, "A heartbeat of job {JobId} was not saved, and the job goes on: {Cause}")]
    private partial void LogMissedHeartbeat(Guid jobId, string cause);
}
