using LoadForecast.Core.Backtests;
using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Groups;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Training;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Runs;

/// <summary>The stages of one entry of a run. They pass everything through the database, so each may run on another worker.</summary>
internal sealed class EntryJobs(Database database, ModelCatalogue catalogue, TimeProvider clock)
{
    private readonly LatestBacktest _backtests = new();

    /// <summary>Plans the training, stores the plan in a file under the job's id, and adds a job for each shard.</summary>
    public async Task<JobResult> GroupAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        Backtest backtest = await _backtests.OfAsync(db, run, job.Cancellation);
        Grouping? saved = entry.SavedGrouping is null ? null : Grouping.Load(await db.ReadFileAsync(entry.Id, job.Cancellation));
        TrainingPlan plan = await job.ComputeAsync(_ =>
            backtest.Plan(catalogue.Entry(entry.Model, run.Horizon, entry.ReadRequest().Settings), saved)
        );
        return results =>
        {
            results.AddFile(plan.Save(), job.Job.Id);
            return results.Jobs.AddRangeAsync(plan.Shards().Select((_, shard) => entry.NewJob(run, JobKind.Fit, shard)));
        };
    }

    /// <summary>Fits one shard's groups, and stores them in a file under the job's id.</summary>
    public async Task<JobResult> FitAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        TrainingPlan plan = await PlanAsync(db, entry, job);
        Backtest backtest = await _backtests.OfAsync(db, run, job.Cancellation);
        byte[] fitted = await job.ComputeAsync(work =>
            FittedGroup.Save(new Trainer(plan.Entry(catalogue), plan, backtest.Data).Fit(plan.Shards()[job.Job.Shard], work))
        );
        return results => Task.FromResult(results.AddFile(fitted, job.Job.Id));
    }

    /// <summary>Puts the shards together, calibrated, as a model version in the registry.</summary>
    public async Task<JobResult> JoinAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        TrainingPlan plan = await PlanAsync(db, entry, job);
        Entry model = plan.Entry(catalogue);
        List<Job> shards = await db
            .Jobs.Where(fit => fit.SubjectId == entry.Id && fit.Kind == JobKind.Fit)
            .ToListAsync(job.Cancellation);
        List<FittedGroup> groups = [];
        foreach (Job shard in shards)
        {
            groups.AddRange(FittedGroup.Load(await db.ReadFileAsync(shard.Id, job.Cancellation), model, plan.Task));
        }

        Dataset data = (await _backtests.OfAsync(db, run, job.Cancellation)).Data;
        byte[] artifact = await job.ComputeAsync(work => Forecaster.Join(model, plan, groups, data, work).Save());
        return async results =>
        {
            results.ModelVersions.Add(
                new ModelVersion
                {
                    PortfolioId = run.PortfolioId,
                    EntryId = entry.Id,
                    Model = entry.Model,
                    Horizon = run.Horizon,
                    DataVersion = run.DataVersion,
                    ArtifactId = results.AddFile(artifact),
                    ArtifactBytes = artifact.Length,
                    CreatedAt = clock.GetUtcNow().UtcDateTime,
                }
            );
            RunEntry trained = await results.GetAsync<RunEntry>(entry.Id, CancellationToken.None);
            trained.TrainingSeconds = shards.Sum(shard => (shard.FinishedAt - shard.StartedAt)!.Value.TotalSeconds);
            await results.DeleteFilesAsync(results.Jobs.Where(other => other.SubjectId == entry.Id), CancellationToken.None);
        };
    }

    /// <summary>Replays the test period with the model as the registry holds it, and stores its forecasts and scores.</summary>
    public async Task<JobResult> ScoreAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        ModelVersion version = await db.ModelVersions.SingleAsync(version => version.EntryId == entry.Id, job.Cancellation);
        var forecaster = Forecaster.Load(await db.ReadFileAsync(version.ArtifactId, job.Cancellation), catalogue);
        Backtest backtest = await _backtests.OfAsync(db, run, job.Cancellation);
        return (await job.ComputeAsync(work => EntryResults.Of(entry, backtest, forecaster, work))).SaveAsync;
    }

    private static async Task<(RunEntry Entry, Run Run)> SubjectAsync(PlatformDb db, JobRun job)
    {
        RunEntry entry = await db.GetAsync<RunEntry>(job.Job.SubjectId, job.Cancellation);
        return (entry, await db.GetAsync<Run>(entry.RunId, job.Cancellation));
    }

    private static async Task<TrainingPlan> PlanAsync(PlatformDb db, RunEntry entry, JobRun job)
    {
        Job grouping = await db.Jobs.SingleAsync(
            other => other.SubjectId == entry.Id && other.Kind == JobKind.Group,
            job.Cancellation
        );
        return TrainingPlan.Load(await db.ReadFileAsync(grouping.Id, job.Cancellation));
    }
}
