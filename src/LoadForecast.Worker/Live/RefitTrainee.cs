using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Partitions;
using LoadForecast.Worker.Training;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>A refit, which learns from all the portfolio's meters up to its last reading.</summary>
internal sealed class RefitTrainee(Refit refit, ModelCatalogue catalogue, PromotionSteps promotion) : ITrainee
{
    private readonly Recipe _recipe = Recipe.Load(refit.Recipe);

    public Guid DataId => refit.Id;

    public async Task<TrainingData> ReadDataAsync(PlatformDb db)
    {
        Job join = await db.Jobs.SingleAsync(job => job.SubjectId == refit.Id && job.Kind == JobKind.Join);
        return await TrainingData.ReadAsync(
            db,
            new DataKey(refit.PortfolioId, refit.DataVersion, refit.HolidayRegion),
            MeterSelection.All,
            _recipe.Seed,
            await EventHours.ReadCopyAsync(db, join.Id, CancellationToken.None),
            _recipe.TrainFrom is { } day ? LocalDate.FromDateOnly(day) : null
        );
    }

    public async Task<Func<IEnumerable<Dataset>, Census, TrainingPlan>> PlannerAsync(
        PlatformDb db,
        LocalCalendar calendar,
        CancellationToken cancellation
    )
    {
        ForecastSpec spec = (await RecipeAsync(db, cancellation)).Spec;
        Entry entry = catalogue.Entry(_recipe.Model, spec.Horizon, _recipe.Options);
        int until = calendar.Grid.StepAt(Instant.FromDateTimeUtc(refit.Until));
        return (partitions, census) =>
            new Planner(entry, spec, Math.Min(census.Steps.End, until), _recipe.Seed, _recipe.Groups).Plan(
                partitions,
                TargetWeather.Issued
            );
    }

    public Job NewShard(int shard) => refit.NewJob(JobKind.Fit, shard);

    public async Task RegisterAsync(PlatformDb db, Fitted fitted)
    {
        var lineage = new Lineage(
            refit.PortfolioId,
            refit.DataVersion,
            (await RecipeAsync(db, CancellationToken.None)).Save(),
            refit.CreatedBy,
            RefitOf: refit.SourceNumber
        );
        ModelVersion version = await fitted.AddVersionAsync(db, lineage);
        version.Backtest = refit.Backtest;
        await promotion.ReceiveAsync(db, await db.GetAsync<Refit>(refit.Id, CancellationToken.None), version);
    }

    // The portfolio may have turned from import to net load since the recipe was tested.
    private async Task<Recipe> RecipeAsync(PlatformDb db, CancellationToken cancellation) =>
        _recipe with
        {
            Spec = _recipe.Spec with
            {
                Channel = (await db.VersionAsync(refit.PortfolioId, refit.DataVersion, cancellation)).Channel,
            },
        };
}
