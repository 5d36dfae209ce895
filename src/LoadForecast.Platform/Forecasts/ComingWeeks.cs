using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <summary>Puts the rest of today and a week together from the issued forecasts of all a portfolio's champions.</summary>
public sealed class ComingWeeks(Database database, TimeProvider clock)
{
    /// <param name="from">The week's first day, or null for tomorrow.</param>
    /// <returns>Null if the portfolio has no readings.</returns>
    public async Task<ComingWeek?> GetAsync(Caller caller, Guid portfolioId, LocalDate? from, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        DateTimeZone zone = TimeZones.Named((await db.GetAsync<Portfolio>(portfolioId, cancellation)).TimeZone);
        if (await db.LatestVersionAsync(portfolioId, cancellation) is not { Readings: > 0, Grid: { } grid } data)
        {
            return null;
        }

        var now = Instant.FromDateTimeOffset(clock.GetUtcNow());
        List<Deployment> live = await db
            .Deployments.Where(each => each.PortfolioId == portfolioId && each.ChampionId != null)
            .ToListAsync(cancellation);
        List<ForecastReach> reaches = [];
        foreach (Deployment deployment in live.Where(each => each.Horizon.IsInDays).OrderBy(each => each.Horizon.Count))
        {
            ModelVersion champion = await db.GetAsync<ModelVersion>(deployment.ChampionId!.Value, cancellation);
            reaches.Add(await ForecastReach.OfAsync(db, deployment, champion, now, cancellation));
        }

        Guid[] deployments = [.. live.Select(each => each.Id)];
        IQueryable<DataVersion> alike = db.DataVersions.Where(each =>
            each.PortfolioId == portfolioId
            && each.Channel == data.Channel
            && each.IntervalMinutes == data.IntervalMinutes
            && each.OffsetMinutes == data.OffsetMinutes
        );
        IQueryable<IssuedForecast> standing = await db.NotWithdrawnAsync(portfolioId, now.ToDateTimeUtc(), cancellation);
        IQueryable<IssuedForecast> issued = standing.Where(forecast =>
            deployments.Contains(forecast.DeploymentId) && alike.Any(each => each.Number == forecast.DataVersion)
        );
        LocalDate firstDay = from ?? now.InZone(zone).Date.PlusDays(1);
        int week = grid.FirstStepOf(firstDay, zone);
        int end = grid.FirstStepOf(firstDay.PlusDays(ComingWeek.Days), zone);
        int first = from is null ? Math.Min(grid.StepFrom(now), week - 1) : week;
        var all = new ForecastStretch(grid, zone, first, end, []);
        all = all with { Parts = await PartsAsync(db, issued, all, live, now.ToDateTimeUtc(), cancellation) };
        DateTime? pastEnd = await issued
            .Where(forecast => forecast.IssuedAt >= forecast.End)
            .MaxAsync(forecast => (DateTime?)forecast.End, cancellation);
        return new ComingWeek(
            data.Channel,
            from is null ? all.Between(first, week) : null,
            all.Between(week, end),
            reaches,
            pastEnd is { } time ? Instant.FromDateTimeUtc(time).InZone(zone).Date.PlusDays(-ComingWeek.Days) : null
        );
    }

    // Each step goes to the forecast from the newest data. One upload sets off all the champions, so of those forecasts the one
    // with the nearest origin and the shortest span counts, whichever job happened to end last.
    private static async Task<List<ForecastPart>> PartsAsync(
        PlatformDb db,
        IQueryable<IssuedForecast> issued,
        ForecastStretch stretch,
        List<Deployment> live,
        DateTime now,
        CancellationToken cancellation
    )
    {
        DateTime Time(int step) => stretch.Grid.StartOf(step).ToDateTimeUtc();
        DateTime from = Time(stretch.First);
        DateTime to = Time(stretch.End);
        Guid[] champions = [.. live.Select(each => each.ChampionId!.Value)];
        var best = await issued
            .Where(forecast => forecast.Origin < to && forecast.End > from)
            .OrderByDescending(forecast => forecast.DataVersion)
            .ThenByDescending(forecast => champions.Contains(forecast.VersionId) ? 1 : 0)
            .ThenByDescending(forecast => forecast.Origin)
            .ThenBy(forecast => forecast.End)
            .ThenByDescending(forecast => forecast.Number)
            .Select(forecast => new
            {
                forecast.Id,
                forecast.Origin,
                forecast.End,
            })
            .ToListAsync(cancellation);
        List<ForecastPart> parts = [];
        foreach (int step in stretch.Steps)
        {
            DateTime time = Time(step);
            if (best.Find(forecast => forecast.Origin <= time && time < forecast.End) is not { Id: var id })
            {
                continue;
            }

            if (parts is [.., var last] && last.View.Line.Forecast.Id == id)
            {
                parts[^1] = last with { End = step + 1 };
            }
            else
            {
                parts.Add(new ForecastPart(await db.ReadForecastAsync(id, now, cancellation), step, step + 1));
            }
        }

        return parts;
    }
}
