using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Neural;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Training;

/// <summary>The stages of training before and after the <see cref="FitJob"/>s. They pass everything through the database, so each may run on another worker.</summary>
internal sealed class TrainingJobs(Database database, ModelCatalogue catalogue, Trainees trainees, TimeProvider clock)
{
    public static double SecondsOf(IEnumerable<Job> shards) =>
        shards.Sum(shard => (shard.FinishedAt - shard.StartedAt)!.Value.TotalSeconds);

    /// <summary>Plans the training a partition at a time, stores the plan in a file under the job's id, and adds a job for each shard.</summary>
    public async Task<JobResult> GroupAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        ITrainee trainee = await trainees.OfAsync(db, job.Job, job.Cancellation);
        TrainingData data = await trainees.DataAsync(job.Job, trainee);
        var planner = await trainee.PlannerAsync(db, data.Version.Calendar, job.Cancellation);
        (TrainingPlan plan, Census census) = await job.ComputeAsync(_ =>
        {
            IEnumerable<Dataset> partitions = data.Partitions(db, job.Cancellation);
            partitions = data.Version.Partitions.Count > 1 ? partitions : [.. partitions];
            var all = Census.Join(partitions.Select(partition => partition.Census));
            return (planner(partitions, all), all);
        });
        Entry entry = plan.Entry(catalogue);
        Job[] shards = [.. plan.Shards().Select((groups, at) => Shard(trainee.NewShard(at), entry, plan, groups, census))];
        byte[] saved = plan.Save();
        return async results =>
        {
            results.AddFile(saved, job.Job.Id);
            results.Jobs.AddRange(shards);
            await Trainees.KeepAsync(results, job.Job, census);
        };
    }

    /// <summary>Puts the shards together, calibrated, and hands the artifact to the trainee.</summary>
    public async Task<JobResult> JoinAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        ITrainee trainee = await trainees.OfAsync(db, job.Job, job.Cancellation);
        TrainingPlan plan = await Trainees.PlanAsync(db, job.Job, job.Cancellation);
        Entry model = plan.Entry(catalogue);
        List<Job> shards = await Trainees
            .RoundOf(db, job.Job)
            .Where(fit => fit.Kind == JobKind.Fit)
            .ToListAsync(job.Cancellation);
        List<FittedGroup> groups = [];
        foreach (Job shard in shards)
        {
            groups.AddRange(FittedGroup.Load(await db.ReadFileAsync(shard.Id, job.Cancellation), model, plan.Spec));
        }

        TrainingData all = await trainees.DataAsync(job.Job, trainee);
        byte[] artifact = await job.ComputeAsync(work =>
        {
            Dataset data = trainees.SomeAsync(db, job.Job, all, plan.Calibrating(), job.Cancellation).GetAwaiter().GetResult();
            return Forecaster.Join(model, plan, groups, data, work).Save();
        });
        var fitted = new Fitted(plan, artifact, SecondsOf(shards), clock.GetUtcNow().UtcDateTime);
        return async results =>
        {
            await results.DeleteFilesAsync(Trainees.RoundOf(results, job.Job), CancellationToken.None);
            await results.JobNotes.Where(note => note.JobId == job.Job.Id).ExecuteDeleteAsync();
            await trainee.RegisterAsync(results, fitted);
        };
    }

    // An ensemble's members are routed each on its own.
    private static Job Shard(Job job, Entry entry, TrainingPlan plan, IReadOnlyList<int> groups, Census census)
    {
        int day = plan.Grid.StepsPerDay;
        double seconds = groups.Max(group =>
            entry.Family.FitSeconds(
                entry.Options,
                new FitSize(plan.SampleOf(group).Count, (plan.Cutoff - census.Steps.First) / day, day, Share: 1)
            )
        );
        job.IsNeural = entry.Family is not IEnsembleFamily && TrainingDevice.IsWorthGpu(entry, seconds);
        return job;
    }
}
