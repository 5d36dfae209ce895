using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Jobs;
using LoadForecast.Worker.DemandResponse;
using LoadForecast.Worker.Erasures;
using LoadForecast.Worker.Groupings;
using LoadForecast.Worker.Imports;
using LoadForecast.Worker.Live;
using LoadForecast.Worker.Meters;
using LoadForecast.Worker.Outlooks;
using LoadForecast.Worker.Partitions;
using LoadForecast.Worker.Phasors;
using LoadForecast.Worker.Runs;
using LoadForecast.Worker.Training;

namespace LoadForecast.Worker.Jobs;

/// <summary>What each kind of job does.</summary>
internal sealed class JobHandlers(
    PassRunner passes,
    ImportJob import,
    CompactionJob compaction,
    FitJob fit,
    TrainingJobs training,
    ScoringJob scoring,
    ForecastJob forecast,
    ReviewJob review,
    TrialJob trial,
    PruningJob pruning,
    SummaryJob summary,
    GroupingJob grouping,
    OutlookJobs outlooks,
    RankingJobs rankings,
    EventJob events,
    RecordingJob recordings,
    FileClearingJob clearing,
    ConnectionRunner connections
)
{
    /// <summary>Null if the job has handed a pass to parts.</summary>
    public async Task<JobResult?> RunAsync(JobRun run) =>
        Partitioned(run.Job.Kind) is { } handler ? await passes.RunAsync(handler, run) : await WholeAsync(run);

    private IPartitionedJob? Partitioned(JobKind kind) =>
        kind switch
        {
            JobKind.Preview or JobKind.Import => import,
            JobKind.Summarise => summary,
            JobKind.Compact => compaction,
            JobKind.Fit => fit,
            JobKind.Forecast => forecast,
            JobKind.Review => review,
            _ => null,
        };

    private Task<JobResult> WholeAsync(JobRun run) =>
        run.Job.Kind switch
        {
            JobKind.Group => training.GroupAsync(run),
            JobKind.Join => training.JoinAsync(run),
            JobKind.Score => scoring.RunAsync(run),
            JobKind.Trial => trial.RunAsync(run),
            JobKind.Prune => pruning.RunAsync(run),
            JobKind.StudyGrouping => grouping.RunAsync(run),
            JobKind.MakeOutlook => outlooks.MakeAsync(run),
            JobKind.ScoreOutlooks => outlooks.ScoreAsync(run),
            JobKind.RankCandidates => rankings.RankAsync(run),
            JobKind.SelectCustomers => rankings.SelectAsync(run),
            JobKind.MeasureEvent => events.RunAsync(run),
            JobKind.FindGridEvents => recordings.RunAsync(run),
            JobKind.ClearFiles => clearing.RunAsync(run),
            JobKind.Collect or JobKind.Deliver => ConnectAsync(run),
            _ => throw new InvalidOperationException($"This worker does not know jobs of kind {run.Job.Kind}."),
        };

    // A connection records each file and delivery as it goes, so nothing is left for the job's end.
    private async Task<JobResult> ConnectAsync(JobRun run)
    {
        await connections.RunAsync(run.Job.TenantId, run.Job.SubjectId, run.Cancellation);
        return _ => Task.CompletedTask;
    }
}
