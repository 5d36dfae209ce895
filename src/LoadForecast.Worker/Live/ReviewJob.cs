using LoadForecast.Core.Live;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Scores the issued forecasts whose readings have arrived or been revised, and looks for drift.</summary>
internal sealed class ReviewJob(Database database, Alerts alerts, Succession succession)
{
    public async Task<JobResult> RunAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        Deployment deployment = await db.GetAsync<Deployment>(job.Job.SubjectId, job.Cancellation);
        DataVersion version = (await db.LatestVersionAsync(deployment.PortfolioId, job.Cancellation))!;
        DateTimeZone zone = await db.ZoneAsync(deployment.PortfolioId, job.Cancellation);
        List<IssuedForecast> due = await DueAsync(db, deployment, version, zone);
        List<ForecastScore> scores = due.Count > 0 && version.Readings > 0 ? await ScoreAsync(db, due, version, job) : [];
        return async results =>
        {
            foreach (Guid[] ids in due.Select(forecast => forecast.Id).Chunk(500))
            {
                await results.ForecastScores.Where(score => ids.Contains(score.ForecastId)).ExecuteDeleteAsync();
            }

            Deployment current = await results.GetAsync<Deployment>(deployment.Id, CancellationToken.None);
            current.ReviewedVersion = version.Number;
            results.ForecastScores.AddRange(scores);
            await results.SaveChangesAsync();
            await WatchAsync(results, current, version, zone);
        };
    }

    private static async Task<List<IssuedForecast>> DueAsync(
        PlatformDb db,
        Deployment deployment,
        DataVersion version,
        DateTimeZone zone
    )
    {
        DateOnly? changedFrom = await db
            .DataVersions.Where(each => each.PortfolioId == version.PortfolioId && each.Number > deployment.ReviewedVersion)
            .MinAsync(each => each.ChangedFrom);
        DateTime StartOf(DateOnly day) => LocalDate.FromDateOnly(day).AtStartOfDayInZone(zone).ToDateTimeUtc();
        DateTime changed = changedFrom switch
            {
                null => DateTime.MaxValue,
                { Year: < 1970 } => DateTime.UnixEpoch,
                { } day => StartOf(day),
            },
            end = version.LastDay is { } last ? StartOf(last.AddDays(1)) : DateTime.UnixEpoch;
        return await db.Standing(deployment.Id)
            .Where(forecast =>
                db.ForecastScores.Any(score => score.ForecastId == forecast.Id) ? forecast.End > changed : forecast.Origin < end
            )
            .ToListAsync();
    }

    private static async Task<List<ForecastScore>> ScoreAsync(
        PlatformDb db,
        List<IssuedForecast> due,
        DataVersion version,
        JobRun job
    )
    {
        Dataset data = await db.ReadDatasetAsync(version.PortfolioId, version.Number, holidayRegion: null, job.Cancellation);
        List<ForecastScore> scores = [];
        foreach (
            (int index, IssuedForecast forecast) in due.Where(each => ForecastFacts.Load(each.Facts).Grid == version.Grid).Index()
        )
        {
            IssuedSeries[] totals = await db.ReadForecastBlockAsync(forecast.Id, 0, job.Cancellation);
            List<IssuedSeries> meters = await db.ReadMeterForecastsAsync(forecast.Id, job.Cancellation)
                .ToListAsync(job.Cancellation);
            if (await job.ComputeAsync(_ => LiveScore.Of(data, totals[0], meters)) is { Meters.Points: > 0 } score)
            {
                scores.Add(new ForecastScore { ForecastId = forecast.Id, Data = score.Save() });
            }

            await job.AdvanceAsync((index + 1.0) / due.Count);
        }

        return scores;
    }

    private async Task WatchAsync(PlatformDb db, Deployment deployment, DataVersion data, DateTimeZone zone)
    {
        if (deployment.ChampionId is not { } championId || data.LastDay is not { } lastDay)
        {
            return;
        }

        ModelVersion champion = await db.GetAsync<ModelVersion>(championId, CancellationToken.None);
        DateTime since = lastDay.AddDays(-Drift.DaysRemembered).ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        IQueryable<IssuedForecast> own = db.Standing(deployment.Id)
            .Where(each => each.VersionId == championId && each.Origin >= since);
        if (
            Drift.Find(await db.DaysAsync(own, zone, CancellationToken.None), champion.ReadBacktest()!.UsualBias) is not { } drift
        )
        {
            await alerts.ResolveAsync(db, deployment, AlertKind.Drift);
        }
        else if (
            await alerts.RaiseAsync(
                db,
                deployment,
                AlertKind.Drift,
                $"{drift} Check for a change in the customers or the data, or retrain."
            )
            && deployment.Settings.RetrainsOnDrift
            && !await db.Refits.Open().AnyAsync(refit => refit.DeploymentId == deployment.Id)
        )
        {
            await succession.StartRefitAsync(db, deployment, champion, isChallenger: true, AuditEntry.Automatic);
        }
    }
}
