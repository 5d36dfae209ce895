using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <param name="Score">Null until it has been scored. Only the forecast that stands for its origin is.</param>
/// <param name="Channel">That of its data version.</param>
public sealed record ForecastLine(
    IssuedForecast Forecast,
    int VersionNumber,
    string Model,
    LiveScore? Score,
    Horizon Horizon,
    Channel Channel,
    ForecastStatus Status
);

/// <param name="Totals">The portfolio's, then any segments'.</param>
public sealed record ForecastView(ForecastLine Line, ForecastFacts Facts, IReadOnlyList<IssuedSeries> Totals, DateTimeZone Zone)
{
    public int First => Totals[0].Forecast.Values.First;

    public int End => Totals[0].Forecast.Values.End;

    public IEnumerable<int> Steps => Enumerable.Range(First, End - First);

    public ForecastStretch Stretch => new(Facts.Grid, Zone, First, End, [new ForecastPart(this, First, End)]);

    public LocalDateTime ClockAt(int step) => Facts.Grid.StartOf(step).InZone(Zone).LocalDateTime;
}

/// <summary>Asks for live forecasts, and reads those that were issued.</summary>
public sealed class LiveForecasts(Database database, JobSignal signal, TimeProvider clock)
{
    public const int PageSize = 10;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <param name="day">The day to start from, or null for the first origin from now. A past day is forecast from what was known before it.</param>
    /// <returns>The id of the job, which the forecast will have too.</returns>
    public async Task<Guid> OrderAsync(Caller caller, Guid deploymentId, LocalDate? day, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Deployment deployment = await db.GetAsync<Deployment>(deploymentId, cancellation);
        ModelVersion champion = await db.GetAsync<ModelVersion>(
            deployment.ChampionId ?? throw new InputException("There is no champion to forecast with. Promote a model first."),
            cancellation
        );
        DateTime now = Now;
        DateTime? start = null;
        if (day is { } asked)
        {
            if (deployment.Horizon.Unit == HorizonUnit.Hour)
            {
                throw new InputException(
                    "A champion of hours forecasts from the next full hour. Leave the day out, or ask a champion of days."
                );
            }

            ForecastReach reach = await ForecastReach.OfAsync(
                db,
                deployment,
                champion,
                Instant.FromDateTimeUtc(now),
                cancellation
            );
            await reach.CheckAsync(db, asked, cancellation);
            start = asked.AtStartOfDayInZone(reach.Zone).ToDateTimeUtc();
        }

        Job job = await db.OrderForecastAsync(deployment, ForecastReason.Asked, caller.Name, now, start);
        await db.CommitAsync(signal, cancellation);
        return job.Id;
    }

    /// <summary>The latest job that was to make a forecast, finished or not.</summary>
    public async Task<Job?> LatestJobAsync(Caller caller, Guid deploymentId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db
            .Jobs.Where(job => job.ChainId == deploymentId && job.Kind == JobKind.Forecast)
            .OrderByDescending(job => job.Stage)
            .FirstOrDefaultAsync(cancellation);
    }

    /// <summary>The job that is to make a forecast, or null once it has. Later jobs may be waiting behind it.</summary>
    public async Task<Job?> UnfinishedJobAsync(Caller caller, Guid deploymentId, Guid forecastId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.Jobs.SingleOrDefaultAsync(
            job => job.Id == forecastId && job.ChainId == deploymentId && job.State != JobState.Succeeded,
            cancellation
        );
    }

    /// <summary>The latest origin first, and of those for one origin the latest issued.</summary>
    public async Task<Paged<ForecastLine>> ListAsync(Caller caller, Guid deploymentId, int page, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Deployment>(deploymentId, cancellation);
        IQueryable<IssuedForecast> all = db.IssuedForecasts.Where(forecast => forecast.DeploymentId == deploymentId);
        var paging = new Paging(await all.CountAsync(cancellation), PageSize, page);
        IQueryable<IssuedForecast> shown = all.OrderByDescending(forecast => forecast.Origin)
            .ThenByDescending(forecast => forecast.Number)
            .Skip(paging.Skipped)
            .Take(PageSize);
        return new(await db.LinesAsync(shown, Now, cancellation), paging);
    }

    /// <summary>The latest forecast for the next origin, or failing that for the nearest other. Null if there is none, or it is withdrawn.</summary>
    public async Task<Guid?> CurrentAsync(Caller caller, Guid deploymentId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Deployment deployment = await db.GetAsync<Deployment>(deploymentId, cancellation);
        DateTime now = Now;
        IQueryable<DateTime?> origins = db
            .IssuedForecasts.Where(forecast => forecast.DeploymentId == deploymentId)
            .Select(forecast => (DateTime?)forecast.Origin);

        // The origin is chosen first, so that another day's forecast never stands in for a withdrawn one.
        DateTime? origin = await origins.Where(each => each >= now).MinAsync(cancellation)
            ?? await origins.MaxAsync(cancellation);
        IQueryable<IssuedForecast> standing = await db.NotWithdrawnAsync(deployment.PortfolioId, now, cancellation);
        return await standing
            .Where(forecast => forecast.DeploymentId == deploymentId && forecast.Origin == origin)
            .OrderByDescending(forecast => forecast.Number)
            .Select(forecast => (Guid?)forecast.Id)
            .FirstOrDefaultAsync(cancellation);
    }

    public async Task<ForecastView> GetAsync(Caller caller, Guid forecastId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.ReadForecastAsync(forecastId, Now, cancellation);
    }

    /// <summary>A meter's forecast with its readings so far, or null if the forecast has no such meter.</summary>
    public async Task<(IssuedSeries Issued, Series Actual)?> MeterAsync(
        Caller caller,
        ForecastView view,
        string meterId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IssuedForecast forecast = view.Line.Forecast;
        if (
            await db.FindMeterForecastAsync(forecast, view.Facts, meterId, cancellation) is not var (_, block)
            || Array.Find(block, meter => meter.Id == meterId) is not { } issued
        )
        {
            return null;
        }

        DataVersion latest = (await db.LatestVersionAsync(forecast.PortfolioId, cancellation))!;
        StoredMeter? stored =
            latest.Grid == view.Facts.Grid
                ? await db.ReadMeterAsync(forecast.PortfolioId, latest.Number, meterId, cancellation)
                : null;
        return (issued, stored?.Cleaned.Load ?? default);
    }
}
