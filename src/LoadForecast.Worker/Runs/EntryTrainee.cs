using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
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
using LoadForecast.Worker.Partitions;
using LoadForecast.Worker.Training;

namespace LoadForecast.Worker.Runs;

/// <summary>One fit of a run's entry. It learns from the readings before the test period, or before its own part of that.</summary>
/// <param name="Job">The job at hand, whose round says which fit.</param>
internal sealed record EntryTrainee(RunEntry Entry, Run Run, Job Job, ModelCatalogue Catalogue) : ITrainee
{
    public Guid DataId => Run.Id;

    public static async Task<EntryTrainee> OfAsync(
        PlatformDb db,
        Job job,
        ModelCatalogue catalogue,
        CancellationToken cancellation
    )
    {
        RunEntry entry = await db.GetAsync<RunEntry>(job.SubjectId, cancellation);
        return new EntryTrainee(entry, await db.GetAsync<Run>(entry.RunId, cancellation), job, catalogue);
    }

    public Backtest BacktestOn(Dataset data) => new(data, Run.Split, Run.Spec, Run.Seed, Run.TargetWeather);

    public async Task<TrainingData> ReadDataAsync(PlatformDb db) =>
        await TrainingData.ReadAsync(
            db,
            new DataKey(Run.PortfolioId, Run.DataVersion, Run.HolidayRegion),
            Run.ReadMeters(),
            Run.Seed,
            await EventHours.ReadCopyAsync(db, Run.Id, CancellationToken.None),
            Run.Split.TrainFrom
        );

    public async Task<Func<IEnumerable<Dataset>, Census, TrainingPlan>> PlannerAsync(
        PlatformDb db,
        LocalCalendar calendar,
        CancellationToken cancellation
    )
    {
        var planner = new Planner(
            Catalogue.Entry(Entry.Model, Run.Horizon, Entry.ReadRequest().Settings),
            Run.Spec,
            Backtest.CutoffFor(Run.Schedule.Days[Job.Round], Run.Spec, calendar),
            Run.Seed,
            await SavedGroupingAsync(db, cancellation)
        );
        return (partitions, _) =>
        {
            Backtest.RequireReadings(partitions, Run.Split);
            return planner.Plan(partitions, Run.TargetWeather);
        };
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
        RunEntry stored = await db.GetAsync<RunEntry>(Entry.Id, CancellationToken.None);
        stored.TrainingSeconds = fitted.Seconds;
    }

    private async Task<Grouping?> SavedGroupingAsync(PlatformDb db, CancellationToken cancellation) =>
        Entry.SavedGrouping is null ? null : Grouping.Load(await db.ReadFileAsync(Entry.Id, cancellation));
}
