using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Judges a challenger, once the readings of its trial's days are there.</summary>
internal sealed class TrialJob(Database database, ModelCatalogue catalogue, PromotionSteps promotion)
{
    // So many tell two models apart as well as all would.
    private const int MostMeters = 2000;

    public async Task<JobResult> RunAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        Refit refit = await db.GetAsync<Refit>(job.Job.SubjectId, job.Cancellation);
        Deployment deployment = await db.GetAsync<Deployment>(refit.DeploymentId, job.Cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(refit.PortfolioId, job.Cancellation);
        DataVersion version = (await db.LatestVersionAsync(portfolio.Id, job.Cancellation))!;
        EventHours events = await EventHours.ReadAsync(db, portfolio.Id, job.Cancellation);
        var all = await VersionData.ReadAsync(db, portfolio.Id, version.Number, portfolio.HolidayRegion, job.Cancellation);
        IEnumerable<string> sample = all.Book.Roster.Ids.OrderBy(id => Seeds.For(0, id)).Take(MostMeters);
        Plausibility plausibility = await db.ReadPlausibilityAsync(all.Book, job.Cancellation);
        Dataset data = events.MarkIn(await all.WholeAsync(db, plausibility, sample, job.Cancellation));
        async Task<Forecaster> LoadAsync(Guid? id)
        {
            ModelVersion model = await db.GetAsync<ModelVersion>(id!.Value, job.Cancellation);
            return Forecaster.Load(await db.ReadArtifactAsync(model, job.Cancellation), catalogue);
        }

        Forecaster champion = await LoadAsync(deployment.ChampionId);
        Forecaster challenger = await LoadAsync(refit.VersionId);
        LocalDate from = LocalDate.FromDateOnly(refit.TrialFrom!.Value);
        LocalDate to = LocalDate.FromDateOnly(refit.TrialTo!.Value);
        Trial? trial = await job.ComputeAsync(work => Trial.Hold(champion, challenger, data, from, to, work));
        return async results =>
            await promotion.JudgeAsync(results, await results.GetAsync<Refit>(refit.Id, CancellationToken.None), trial);
    }
}
