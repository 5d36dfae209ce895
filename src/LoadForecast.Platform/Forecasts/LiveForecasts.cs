using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Monitoring;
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
public sealed record ForecastLine(IssuedForecast Forecast, int VersionNumber, string Model, LiveScore? Score);

/// <param name="Totals">The portfolio's, then any segments'.</param>
public sealed record ForecastView(ForecastLine Line, ForecastFacts Facts, IReadOnlyList<IssuedSeries> Totals, DateTimeZone Zone)
{
    public int First => Totals[0].Forecast.Values.First;

    public IEnumerable<int> Steps => Enumerable.Range(First, Totals[0].Forecast.Values.Length);

    public LocalDateTime ClockAt(int step) => Facts.Grid.StartOf(step).InZone(Zone).LocalDateTime;
}

/// <summary>Asks for live forecasts, and reads those that were issued.</summary>
public sealed class LiveForecasts(Database database, JobSignal signal, TimeProvider clock)
{
    public const int PageSize = 10;

    private const int MostDaysAhead = 14;

    /// <param name="day">Null for the first origin from now. An earlier day is forecast from what was known before it.</param>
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
        DateTimeZone zone = await db.ZoneAsync(deployment.PortfolioId, cancellation);
        DateTime now = clock.GetUtcNow().UtcDateTime;
        LocalDate today = Instant.FromDateTimeUtc(now).InZone(zone).Date,
            last = today.PlusDays(MostDaysAhead);

        // A past day's cut-off must lie after all that the model has learnt. For a day to come, all that is known is fair.
        LocalDate first = LocalDate.Min(
            Trial.FirstDay(Instant.FromDateTimeUtc(champion.TrainedUntil), champion.ReadRecipe().Spec, zone),
            today.PlusDays(1)
        );
        if (day < first || day > last)
        {
            throw new InputException(
                $"The champion can forecast from {first:d MMM uuuu}, the first day whose cut-off lies after its training, to {last:d MMM uuuu}. Choose a day in that range."
            );
        }

        DateTime? start = day?.AtStartOfDayInZone(zone).ToDateTimeUtc();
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
        return new(await LinesAsync(db, shown, cancellation), paging);
    }

    /// <summary>The latest forecast for the next origin, or failing that for the nearest other. Null if none has been issued.</summary>
    public async Task<Guid?> CurrentAsync(Caller caller, Guid deploymentId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Deployment>(deploymentId, cancellation);
        DateTime now = clock.GetUtcNow().UtcDateTime;
        IQueryable<IssuedForecast> all = db.IssuedForecasts.Where(forecast => forecast.DeploymentId == deploymentId);
        Task<Guid?> FirstAsync(IOrderedQueryable<IssuedForecast> sorted) =>
            sorted
                .ThenByDescending(forecast => forecast.Number)
                .Select(forecast => (Guid?)forecast.Id)
                .FirstOrDefaultAsync(cancellation);
        return await FirstAsync(all.Where(forecast => forecast.Origin >= now).OrderBy(forecast => forecast.Origin))
            ?? await FirstAsync(all.OrderByDescending(forecast => forecast.Origin));
    }

    public async Task<ForecastView> GetAsync(Caller caller, Guid forecastId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        ForecastLine line = (
            await LinesAsync(db, db.IssuedForecasts.Where(forecast => forecast.Id == forecastId), cancellation)
        ).SingleOrDefault() ?? throw new NotFoundException("forecast");
        return new ForecastView(
            line,
            ForecastFacts.Load(line.Forecast.Facts),
            await db.ReadForecastBlockAsync(forecastId, 0, cancellation),
            await db.ZoneAsync(line.Forecast.PortfolioId, cancellation)
        );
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
        IssuedSeries[] block = await db.ReadForecastBlockAsync(forecast.Id, view.Facts.PositionOf(meterId), cancellation);
        if (Array.Find(block, meter => meter.Id == meterId) is not { } issued)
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

    private static async Task<ForecastLine[]> LinesAsync(
        PlatformDb db,
        IQueryable<IssuedForecast> forecasts,
        CancellationToken cancellation
    )
    {
        var rows = await forecasts
            .Select(forecast => new
            {
                Forecast = forecast,
                Version = db
                    .ModelVersions.Where(version => version.Id == forecast.VersionId)
                    .Select(version => new { version.Number, version.Model })
                    .First(),
                Score = db
                    .ForecastScores.Where(score => score.ForecastId == forecast.Id)
                    .Select(score => score.Data)
                    .FirstOrDefault(),
            })
            .ToListAsync(cancellation);
        return
        [
            .. rows.Select(row => new ForecastLine(
                row.Forecast,
                row.Version.Number,
                row.Version.Model,
                row.Score is null ? null : LiveScore.Load(row.Score)
            )),
        ];
    }
}
