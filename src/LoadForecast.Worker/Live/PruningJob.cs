using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Live;

/// <summary>Removes what a portfolio no longer keeps. It spares all that is under way, and all that a champion or a roll-back needs.</summary>
internal sealed class PruningJob(Database database, AuditTrail audit, TimeProvider clock)
{
    public async Task<JobResult> RunAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        RetentionPolicy policy = await db.GetAsync<RetentionPolicy>(job.Job.SubjectId, job.Cancellation);
        DateTime now = clock.GetUtcNow().UtcDateTime;
        DateTime Before(int? days) => days is { } kept ? now.AddDays(-kept) : DateTime.UnixEpoch;
        int runs = await EachAsync(
            db,
            OldRuns(db, policy.PortfolioId, Before(policy.RunDays)),
            run => db.DeleteRunAsync(run, job.Cancellation),
            job
        );
        int forecasts = await EachAsync(
            db,
            OldForecasts(db, policy.PortfolioId, Before(policy.ForecastDays)),
            forecast => Task.FromResult(db.Remove(forecast)),
            job
        );
        int artifacts = await EachAsync(
            db,
            OldArtifacts(db, policy.PortfolioId, Before(policy.ArtifactDays)),
            version => PruneAsync(db, version, now),
            job
        );
        return results =>
        {
            if (runs + forecasts + artifacts > 0)
            {
                string text =
                    $"Removed {Wording.Count(runs, "run")}, {Wording.Count(forecasts, "forecast")} and {Wording.Count(artifacts, "artifact")} under the retention settings.";
                audit.Record(results, AuditEntry.Automatic, AuditTopic.Models, text, policy.PortfolioId);
            }

            return Task.CompletedTask;
        };
    }

    // A short transaction for each, which also asks again whether it may go: it may have become champion meanwhile.
    private static async Task<int> EachAsync<T>(PlatformDb db, IQueryable<T> old, Func<T, Task> remove, JobRun job)
        where T : TenantOwned
    {
        for (int count = 0; ; count++)
        {
            await using var transaction = await db.LockTenantAsync(job.Cancellation);
            if (await old.FirstOrDefaultAsync(job.Cancellation) is not { } row)
            {
                return count;
            }

            await remove(row);
            await db.SaveChangesAsync(job.Cancellation);
            await transaction.CommitAsync(job.Cancellation);
        }
    }

    private static IQueryable<Run> OldRuns(PlatformDb db, Guid portfolioId, DateTime before)
    {
        IQueryable<Job> open = db.Jobs.Open();
        return db.Runs.Where(run =>
            run.PortfolioId == portfolioId
            && run.CreatedAt < before
            && !db.RunEntries.Any(entry => entry.RunId == run.Id && open.Any(job => job.SubjectId == entry.Id))
        );
    }

    // The last one issued stays, so that numbers are never used again and the page is never empty.
    private static IQueryable<IssuedForecast> OldForecasts(PlatformDb db, Guid portfolioId, DateTime before) =>
        db.IssuedForecasts.Where(forecast =>
            forecast.PortfolioId == portfolioId
            && forecast.End < before
            && db.IssuedForecasts.Any(later => later.DeploymentId == forecast.DeploymentId && later.Number > forecast.Number)
        );

    private static IQueryable<ModelVersion> OldArtifacts(PlatformDb db, Guid portfolioId, DateTime before)
    {
        IQueryable<Refit> refits = db.Refits.Open();
        return db.ModelVersions.Where(version =>
            version.PortfolioId == portfolioId
            && version.CreatedAt < before
            && version.PrunedAt == null
            && version.Backtest != null
            && !db.Deployments.Any(live => live.ChampionId == version.Id || live.FormerChampionIds.Take(1).Contains(version.Id))
            && !refits.Any(refit => refit.VersionId == version.Id)
        );
    }

    private static async Task PruneAsync(PlatformDb db, ModelVersion version, DateTime now)
    {
        await db.DeleteFileAsync(version.Id, CancellationToken.None);
        await KeptStates.DeleteAsync(db, db.WithStaged<KeptState>().Where(state => state.VersionId == version.Id));
        foreach (
            Deployment deployment in await db.Deployments.Where(each => each.PortfolioId == version.PortfolioId).ToListAsync()
        )
        {
            await db.Entry(deployment).ReloadAsync();
            deployment.FormerChampionIds.Remove(version.Id);
        }

        version.PrunedAt = now;
    }
}
