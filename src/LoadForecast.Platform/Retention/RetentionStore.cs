using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Retention;

public sealed class RetentionStore(Database database, AuditTrail audit, TimeProvider clock)
{
    public async Task<RetentionPolicy> GetAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await PolicyAsync(db, portfolioId, cancellation);
    }

    /// <summary>It takes effect after a day, so that a slip can be mended before anything is gone.</summary>
    public async Task SetAsync(
        Caller caller,
        Guid portfolioId,
        int? runDays,
        int? forecastDays,
        int? artifactDays,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        int?[] days = [runDays, forecastDays, artifactDays];
        if (days.Any(kept => kept is < RetentionPolicy.FewestDays or > RetentionPolicy.MostDays))
        {
            throw new InputException(
                $"Things can be kept for {RetentionPolicy.FewestDays} to {RetentionPolicy.MostDays:N0} days. Choose a number in that range, or none to keep them for ever."
            );
        }

        await using var transaction = await db.LockTenantAsync(cancellation);
        RetentionPolicy policy = await PolicyAsync(db, portfolioId, cancellation);
        policy.Stamp.MustBe(seen, $"chosen to keep {policy.InWords()}");
        policy.RunDays = runDays;
        policy.ForecastDays = forecastDays;
        policy.ArtifactDays = artifactDays;
        policy.NextPruningAt = days.All(kept => kept is null) ? null : clock.GetUtcNow().UtcDateTime.AddDays(1);
        audit.Record(db, caller.Name, AuditTopic.Models, $"Chose to keep {policy.InWords()}.", portfolioId);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }

    /// <summary>Queues each portfolio's daily pruning, once however many portals there are.</summary>
    public async Task QueueDueAsync(CancellationToken cancellation)
    {
        DateTime now = clock.GetUtcNow().UtcDateTime;
        DateTime next = now.AddDays(1);
        await using PlatformDb all = database.OpenWithoutTenant();
        foreach (
            RetentionPolicy due in await all.OfActiveTenants<RetentionPolicy>()
                .Where(policy => policy.NextPruningAt <= now)
                .ToListAsync(cancellation)
        )
        {
            await using PlatformDb db = database.Open(due.TenantId);
            await using var transaction = await db.LockTenantAsync(cancellation);
            int claimed = await db
                .RetentionPolicies.Where(policy => policy.Id == due.Id && policy.NextPruningAt <= now)
                .ExecuteUpdateAsync(set => set.SetProperty(policy => policy.NextPruningAt, next), cancellation);
            if (claimed > 0)
            {
                db.Jobs.Add(
                    new Job
                    {
                        Kind = JobKind.Prune,
                        SubjectId = due.Id,
                        ChainId = due.Id,
                        Stage = 0,
                        CreatedAt = now,
                    }
                );
                await db.SaveChangesAsync(cancellation);
                await transaction.CommitAsync(cancellation);
            }
        }
    }

    private static async Task<RetentionPolicy> PolicyAsync(PlatformDb db, Guid portfolioId, CancellationToken cancellation)
    {
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        return await db.RetentionPolicies.SingleOrDefaultAsync(policy => policy.PortfolioId == portfolioId, cancellation)
            ?? db.RetentionPolicies.Add(new RetentionPolicy { PortfolioId = portfolioId }).Entity;
    }
}
