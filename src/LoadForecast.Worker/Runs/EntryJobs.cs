using LoadForecast.Core.Backtests;
using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Scoring;
using LoadForecast.Core.Training;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Runs;

/// <summary>The stages of one entry of a run. They pass everything through the database, so each may run on another worker.</summary>
internal sealed class EntryJobs(Database database, ModelCatalogue catalogue, TimeProvider clock)
{
    /// <summary>Plans the training, and adds a job for each shard.</summary>
    public async Task<JobResult> GroupAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        Backtest backtest = await BacktestAsync(db, run, job);
        TrainingPlan plan = await job.ComputeAsync(_ =>
            backtest.Plan(catalogue.Entry(entry.Model, run.Horizon, entry.ReadSettings()))
        );
        return async results =>
        {
            (await results.GetAsync<RunEntry>(entry.Id, CancellationToken.None)).PlanId = results.AddFile(plan.Save());
            results.Jobs.AddRange(plan.Shards().Select((_, shard) => entry.NewJob(run, JobKind.Fit, shard)));
        };
    }

    /// <summary>Fits one shard's groups, and stores them in a file under the job's id.</summary>
    public async Task<JobResult> FitAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        TrainingPlan plan = await PlanAsync(db, entry, job);
        var trainer = new Trainer(plan.Entry(catalogue), plan, (await BacktestAsync(db, run, job)).Data);
        byte[] fitted = await job.ComputeAsync(work => FittedGroup.Save(trainer.Fit(plan.Shards()[job.Job.Shard], work)));
        return results => Task.FromResult(results.AddFile(fitted, job.Job.Id));
    }

    /// <summary>Puts the shards together, calibrated, as a model version in the registry.</summary>
    public async Task<JobResult> JoinAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        TrainingPlan plan = await PlanAsync(db, entry, job);
        Entry model = plan.Entry(catalogue);
        List<Guid> shards = await db
            .Jobs.Where(fit => fit.SubjectId == entry.Id && fit.Kind == JobKind.Fit)
            .Select(fit => fit.Id)
            .ToListAsync(job.Cancellation);
        List<FittedGroup> groups = [];
        foreach (Guid shard in shards)
        {
            groups.AddRange(FittedGroup.Load(await db.ReadFileAsync(shard, job.Cancellation), model, plan.Task));
        }

        Dataset data = (await BacktestAsync(db, run, job)).Data;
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
            (await results.GetAsync<RunEntry>(entry.Id, CancellationToken.None)).PlanId = null;
            foreach (Guid part in shards.Append(entry.PlanId!.Value))
            {
                await results.DeleteFileAsync(part, CancellationToken.None);
            }
        };
    }

    /// <summary>Replays the test period with the model as the registry holds it, and stores its forecasts and scores.</summary>
    public async Task<JobResult> ScoreAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        (RunEntry entry, Run run) = await SubjectAsync(db, job);
        ModelVersion version = await db.ModelVersions.SingleAsync(version => version.EntryId == entry.Id, job.Cancellation);
        var forecaster = Forecaster.Load(await db.ReadFileAsync(version.ArtifactId, job.Cancellation), catalogue);
        Backtest backtest = await BacktestAsync(db, run, job);
        (EntryReport report, BacktestBlock[] blocks) = await job.ComputeAsync(work =>
        {
            (ForecastSet forecasts, Scorecard scores, IReadOnlyList<WeatherStress> stress) = backtest.Test(forecaster, work);
            return (
                new EntryReport(
                    scores.Meters,
                    scores.Totals,
                    forecaster.Plan.Grouping.Groups.Count,
                    backtest.HasWeather,
                    FallbackSummary.Of(forecasts),
                    ModelNotes.Of(forecaster),
                    stress
                ),
                Blocks(entry.Id, backtest.Data, forecasts)
            );
        });
        return async results =>
        {
            (await results.GetAsync<RunEntry>(entry.Id, CancellationToken.None)).Report = report.Save();
            results.BacktestBlocks.AddRange(blocks);
        };
    }

    private static BacktestBlock[] Blocks(Guid entryId, Dataset data, ForecastSet forecasts)
    {
        BacktestBlock Block(Series actual, MeterForecast forecast) =>
            new()
            {
                EntryId = entryId,
                MeterId = forecast.MeterId,
                Data = BacktestBlock.Encode(actual, forecast),
            };

        BacktestBlock TotalBlock(TotalForecast forecast)
        {
            var total = MeasuredTotal.Of(data, forecasts.Meters, forecast);
            return Block(total.Actual, forecast.Sum with { Values = total.SumOfForecasts, Quantiles = total.Quantiles });
        }

        return
        [
            .. forecasts.Totals.Select(TotalBlock),
            .. forecasts.Meters.Join(
                data.Meters,
                forecast => forecast.MeterId,
                meter => meter.Id,
                (forecast, meter) => Block(meter.Load.Between(forecasts.First, forecasts.End), forecast)
            ),
        ];
    }

    private static async Task<(RunEntry Entry, Run Run)> SubjectAsync(PlatformDb db, JobRun job)
    {
        RunEntry entry = await db.GetAsync<RunEntry>(job.Job.SubjectId, job.Cancellation);
        return (entry, await db.GetAsync<Run>(entry.RunId, job.Cancellation));
    }

    private static async Task<TrainingPlan> PlanAsync(PlatformDb db, RunEntry entry, JobRun job) =>
        TrainingPlan.Load(await db.ReadFileAsync(entry.PlanId!.Value, job.Cancellation));

    private static async Task<Backtest> BacktestAsync(PlatformDb db, Run run, JobRun job) =>
        new(
            await db.ReadDatasetAsync(run.PortfolioId, run.DataVersion, run.HolidayRegion, job.Cancellation),
            run.Split,
            run.Task,
            run.Seed
        );
}
