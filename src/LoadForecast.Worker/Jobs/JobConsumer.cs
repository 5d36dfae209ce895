using System.Data.Common;
using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Worker.DemandResponse;
using LoadForecast.Worker.Groupings;
using LoadForecast.Worker.Imports;
using LoadForecast.Worker.Live;
using LoadForecast.Worker.Meters;
using LoadForecast.Worker.Phasors;
using LoadForecast.Worker.Runs;
using LoadForecast.Worker.Training;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Worker.Jobs;

/// <summary>Claims a job, keeps its heartbeat going while a handler works, and commits the outcome before the message is acknowledged.</summary>
internal sealed partial class JobConsumer(
    JobLedger ledger,
    ImportJob import,
    TrainingJobs training,
    ScoringJob scoring,
    ForecastJob forecast,
    ReviewJob review,
    TrialJob trial,
    PruningJob pruning,
    SummaryJob summary,
    GroupingJob grouping,
    RankingJobs rankings,
    EventJob events,
    RecordingJob recordings,
    IHostApplicationLifetime host,
    TimeProvider clock,
    ILogger<JobConsumer> log
) : IConsumer<JobMessage>
{
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    public async Task Consume(ConsumeContext<JobMessage> context)
    {
        if (
            host.ApplicationStopping.IsCancellationRequested
            || await ledger.ClaimAsync(context.Message, CancellationToken.None) is not { } job
        )
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(host.ApplicationStopping);
        var run = new JobRun(job, stop.Token);
        Task heartbeat = BeatAsync(run, stop);
        try
        {
            JobResult result = await HandleAsync(run);
            await ledger.SucceedAsync(job, result.Invoke);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            await ledger.ReleaseAsync(job);
        }
        catch (InputException fault)
        {
            await ledger.FailAsync(job, fault.Message);
        }
        catch (Exception fault)
        {
            LogFault(fault, job.Kind, job.Id);
            await ledger.FailAsync(
                job,
                $"Something went wrong that is not your data's fault. Try again, and if it fails again give your admin the job id {job.Id}."
            );
        }
        finally
        {
            await stop.CancelAsync();
            await heartbeat;
        }
    }

    private Task<JobResult> HandleAsync(JobRun run) =>
        run.Job.Kind switch
        {
            JobKind.Preview or JobKind.Import => import.RunAsync(run),
            JobKind.Group => training.GroupAsync(run),
            JobKind.Fit => training.FitAsync(run),
            JobKind.Join => training.JoinAsync(run),
            JobKind.Score => scoring.RunAsync(run),
            JobKind.Forecast => forecast.RunAsync(run),
            JobKind.Review => review.RunAsync(run),
            JobKind.Trial => trial.RunAsync(run),
            JobKind.Prune => pruning.RunAsync(run),
            JobKind.Summarise => summary.RunAsync(run),
            JobKind.StudyGrouping => grouping.RunAsync(run),
            JobKind.RankCandidates => rankings.RankAsync(run),
            JobKind.SelectCustomers => rankings.SelectAsync(run),
            JobKind.MeasureEvent => events.RunAsync(run),
            JobKind.FindGridEvents => recordings.RunAsync(run),
            _ => throw new InvalidOperationException($"This worker does not know jobs of kind {run.Job.Kind}."),
        };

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
            catch (DbException fault)
            {
                LogMissedHeartbeat(fault, run.Job.Id);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "The {Kind} job {JobId} failed.")]
    private partial void LogFault(Exception fault, JobKind kind, Guid jobId);

    [LoggerMessage(LogLevel.Warning, "A heartbeat of job {JobId} was not saved. The job goes on.")]
    private partial void LogMissedHeartbeat(Exception fault, Guid jobId);
}
