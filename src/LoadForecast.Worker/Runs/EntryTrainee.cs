using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Training;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Training;

namespace LoadForecast.Worker.Runs;

/// <summary>One fit of a run's entry. It learns from the readings before the test period, or before its own part of that.</summary>
/// <param name="Job">The job at hand, whose round says which fit.</param>
internal sealed record EntryTrainee(RunEntry Entry, Run Run, Job Job, ModelCatalogue Catalogue) : ITrainee
{
    public Guid DataKey => Run.Id;

    public static async Task<EntryTrainee> OfAsync(PlatformDb db, JobRun job, ModelCatalogue catalogue)
    {
        RunEntry entry = await db.GetAsync<RunEntry>(job.Job.SubjectId, job.Cancellation);
        return new EntryTrainee(entry, await db.GetAsync<Run>(entry.RunId, job.Cancellation), job.Job, catalogue);
    }

    public Backtest BacktestOn(Dataset data) => new(data, Run.Split, Run.Spec, Run.Seed, Run.TargetWeather);

    public async Task<Dataset> ReadDataAsync(PlatformDb db, CancellationToken cancellation)
    {
        Dataset all = await db.ReadDatasetAsync(Run.PortfolioId, Run.DataVersion, Run.HolidayRegion, cancellation);
        EventHours events = await EventHours.ReadCopyAsync(db, Run.Id, cancellation);
        return events.MarkIn(Run.ReadMeters().Of(all, Run.Seed)).From(Run.Split.TrainFrom);
    }

    public async Task<Func<Dataset, TrainingPlan>> PlannerAsync(PlatformDb db, CancellationToken cancellation)
    {
        Grouping? saved = await SavedGroupingAsync(db, cancellation);
        return data =>
            BacktestOn(data)
                .Plan(
                    Catalogue.Entry(Entry.Model, Run.Horizon, Entry.ReadRequest().Settings),
                    saved,
                    Run.Schedule.Days[Job.Round]
                );
    }

    public Job NewShard(int shard) => Entry.NewJob(Run, JobKind.Fit, Job.Round, shard);

    public async Task RegisterAsync(PlatformDb db, Fitted fitted)
    {
        // A refit serves only the scoring, and stays out of the registry.
        if (Job.Round > 0)
        {
            db.AddFile(fitted.Artifact, Job.Id);
            return;
        }

        DataVersion data = await db.VersionAsync(Run.PortfolioId, Run.DataVersion, CancellationToken.None);
        var recipe = new Recipe(
            Entry.Model,
            Entry.ReadRequest().Settings,
            fitted.Plan.Options,
            Run.Spec,
            Run.Seed,
            Run.TrainFrom > data.FirstDay ? Run.TrainFrom : null,
            Entry.SavedGrouping,
            await SavedGroupingAsync(db, CancellationToken.None)
        );
        await fitted.AddVersionAsync(db, new Lineage(Run.PortfolioId, Run.DataVersion, recipe.Save(), Run.CreatedBy, Entry.Id));
        (await db.GetAsync<RunEntry>(Entry.Id, CancellationToken.None)).TrainingSeconds = fitted.Seconds;
    }

    private async Task<Grouping?> SavedGroupingAsync(PlatformDb db, CancellationToken cancellation) =>
        Entry.SavedGrouping is null ? null : Grouping.Load(await db.ReadFileAsync(Entry.Id, cancellation));
}
