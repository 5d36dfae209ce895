using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Training;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Runs;

/// <summary>Replays an entry's test period with the model as the registry holds it and any refits, and stores its forecasts and scores.</summary>
internal sealed class ScoringJob(Database database, ModelCatalogue catalogue, Trainees trainees)
{
    public async Task<JobResult> RunAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        EntryTrainee trainee = await EntryTrainee.OfAsync(db, job.Job, catalogue, job.Cancellation);
        ModelVersion version = await db.ModelVersions.SingleAsync(each => each.EntryId == trainee.Entry.Id, job.Cancellation);
        var forecaster = Forecaster.Load(await db.ReadArtifactAsync(version, job.Cancellation), catalogue);
        List<Job> refitJobs = await RefitJobs(db, trainee.Entry).ToListAsync(job.Cancellation);
        ILookup<JobKind, Job> refitting = refitJobs.ToLookup(each => each.Kind);
        List<Forecaster> refits = [];
        foreach (Job join in refitting[JobKind.Join])
        {
            refits.Add(Forecaster.Load(await db.ReadFileAsync(join.Id, job.Cancellation), catalogue));
        }

        TrainingData data = await trainees.DataAsync(job.Job, trainee);
        EntryResults scored = await job.ComputeAsync(work =>
        {
            Backtest backtest = trainee.BacktestOn(data.OfAsync(db, data.Ids, job.Cancellation).GetAwaiter().GetResult()) with
            {
                Refits = refits,
            };
            return EntryResults.Of(trainee.Entry, backtest, forecaster, work);
        });
        Run run = trainee.Run;
        EntryReport report = scored.Report;
        var record = new BacktestRecord(
            run.Name,
            run.TestFrom,
            run.TestTo,
            report.ScoredMeters,
            report.Meters,
            report.Total,
            scored.UsualBias
        )
        {
            ByLead = report.ByLead,
        };
        return async results =>
        {
            await scored.SaveAsync(results);
            ModelVersion storedVersion = await results.GetAsync<ModelVersion>(version.Id, CancellationToken.None);
            storedVersion.Backtest = record.Save();
            RunEntry storedEntry = await results.GetAsync<RunEntry>(trainee.Entry.Id, CancellationToken.None);
            storedEntry.TrainingSeconds += TrainingJobs.SecondsOf(refitting[JobKind.Fit]);
            await results.DeleteFilesAsync(RefitJobs(results, trainee.Entry), CancellationToken.None);
        };
    }

    private static IQueryable<Job> RefitJobs(PlatformDb db, RunEntry entry) =>
        db.Jobs.Where(job => job.SubjectId == entry.Id && job.Round > 0);
}
