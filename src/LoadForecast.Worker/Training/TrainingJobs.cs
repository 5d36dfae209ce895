using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Neural;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Live;
using LoadForecast.Worker.Runs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Training;

/// <summary>The stages of training. They pass everything through the database, so each may run on another worker.</summary>
internal sealed class TrainingJobs(
    Database database,
    ModelCatalogue catalogue,
    LatestData latest,
    PromotionSteps promotion,
    TimeProvider clock
)
{
    public static double SecondsOf(IEnumerable<Job> shards) =>
        shards.Sum(shard => (shard.FinishedAt - shard.StartedAt)!.Value.TotalSeconds);

    /// <summary>Plans the training, stores the plan in a file under the job's id, and adds a job for each shard.</summary>
    public async Task<JobResult> GroupAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        ITrainee trainee = await TraineeAsync(db, job);
        Dataset data = await latest.OfAsync(db, trainee, job.Cancellation);
        Func<Dataset, TrainingPlan> planner = await trainee.PlannerAsync(db, job.Cancellation);
        TrainingPlan plan = await job.ComputeAsync(_ => planner(data));
        Job[] shards = [.. plan.Shards().Select((_, shard) => trainee.NewShard(shard))];
        bool isNeural = TrainingDevice.IsWorthGpu(plan.Entry(catalogue), double.PositiveInfinity);
        Array.ForEach(shards, shard => shard.IsNeural = isNeural);
        return results =>
        {
            results.AddFile(plan.Save(), job.Job.Id);
            return results.Jobs.AddRangeAsync(shards);
        };
    }

    /// <summary>Fits one shard's groups, and stores them in a file under the job's id.</summary>
    public async Task<JobResult> FitAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        TrainingPlan plan = await PlanAsync(db, job);
        Dataset data = await latest.OfAsync(db, await TraineeAsync(db, job), job.Cancellation);
        byte[] fitted = await job.ComputeAsync(work =>
            FittedGroup.Save(new Trainer(plan.Entry(catalogue), plan, data).Fit(plan.Shards()[job.Job.Shard], work))
        );
        return results => Task.FromResult(results.AddFile(fitted, job.Job.Id));
    }

    /// <summary>Puts the shards together, calibrated, and hands the artifact to the trainee.</summary>
    public async Task<JobResult> JoinAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (ITrainee trainee, TrainingPlan plan) = (await TraineeAsync(db, job), await PlanAsync(db, job));
        Entry model = plan.Entry(catalogue);
        List<Job> shards = await RoundOf(db, job).Where(fit => fit.Kind == JobKind.Fit).ToListAsync(job.Cancellation);
        List<FittedGroup> groups = [];
        foreach (Job shard in shards)
        {
            groups.AddRange(FittedGroup.Load(await db.ReadFileAsync(shard.Id, job.Cancellation), model, plan.Spec));
        }

        Dataset data = await latest.OfAsync(db, trainee, job.Cancellation);
        byte[] artifact = await job.ComputeAsync(work => Forecaster.Join(model, plan, groups, data, work).Save());
        double seconds = SecondsOf(shards);
        var fitted = new Fitted(plan, artifact, seconds, clock.GetUtcNow().UtcDateTime);
        return async results =>
        {
            await results.DeleteFilesAsync(RoundOf(results, job), CancellationToken.None);
            await trainee.RegisterAsync(results, fitted);
        };
    }

    private static IQueryable<Job> RoundOf(PlatformDb db, JobRun job) =>
        db.Jobs.Where(other => other.SubjectId == job.Job.SubjectId && other.Round == job.Job.Round);

    private static async Task<TrainingPlan> PlanAsync(PlatformDb db, JobRun job)
    {
        Job grouping = await RoundOf(db, job).SingleAsync(other => other.Kind == JobKind.Group, job.Cancellation);
        return TrainingPlan.Load(await db.ReadFileAsync(grouping.Id, job.Cancellation));
    }

    private async Task<ITrainee> TraineeAsync(PlatformDb db, JobRun job) =>
        await db.Refits.SingleOrDefaultAsync(each => each.Id == job.Job.SubjectId, job.Cancellation) is { } refit
            ? new RefitTrainee(refit, catalogue, promotion)
            : await EntryTrainee.OfAsync(db, job, catalogue);
}
