using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Training;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>A refit, which learns from all the portfolio's meters up to its last reading.</summary>
internal sealed class RefitTrainee(Refit refit, ModelCatalogue catalogue, PromotionSteps promotion) : ITrainee
{
    private readonly Recipe _recipe = Recipe.Load(refit.Recipe);

    public Guid DataKey => refit.Id;

    public async Task<Dataset> ReadDataAsync(PlatformDb db, CancellationToken cancellation)
    {
        Job join = await db.Jobs.SingleAsync(job => job.SubjectId == refit.Id && job.Kind == JobKind.Join, cancellation);
        EventHours events = await EventHours.ReadCopyAsync(db, join.Id, cancellation);
        return _recipe.Narrow(
            events.MarkIn(await db.ReadDatasetAsync(refit.PortfolioId, refit.DataVersion, refit.HolidayRegion, cancellation))
        );
    }

    public async Task<Func<Dataset, TrainingPlan>> PlannerAsync(PlatformDb db, CancellationToken cancellation)
    {
        Recipe recipe = await RecipeAsync(db, cancellation);
        return data => Plan(data, recipe.Spec);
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

    private TrainingPlan Plan(Dataset data, ForecastSpec spec) =>
        TrainingPlan.Make(
            catalogue.Entry(_recipe.Model, _recipe.Spec.Horizon, _recipe.Options),
            data,
            spec,
            Math.Min(data.End, data.Calendar.Grid.StepAt(Instant.FromDateTimeUtc(refit.Until))),
            _recipe.Seed,
            _recipe.Groups
        );
}
