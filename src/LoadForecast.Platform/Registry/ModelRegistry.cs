using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Registry;

/// <param name="RunId">Of the run that fitted it, if one did.</param>
/// <param name="RunName">The name that this run has now.</param>
public sealed record VersionView(ModelVersion Version, Guid? RunId, string? RunName = null)
{
    public Recipe Recipe => field ??= Version.ReadRecipe();

    public BacktestRecord? Backtest => field ??= Version.ReadBacktest();
}

public sealed record RefitView(Refit Refit, ModelVersion? Version, IReadOnlyList<Job> Jobs)
{
    public Trial? Trial => Refit.Trial is null ? null : Trial.Load(Refit.Trial);

    public string? Error => Jobs.Select(job => job.Error).FirstOrDefault(error => error is not null);

    public double Progress =>
        Version is not null
            ? 1
            : Jobs.Where(job => job.Kind == JobKind.Fit).Select(job => job.Progress).DefaultIfEmpty().Average();
}

/// <param name="Former">The champion that a roll-back would bring back.</param>
/// <param name="Refit">The latest, open or not.</param>
public sealed record DeploymentView(Deployment Deployment, VersionView? Champion, ModelVersion? Former, RefitView? Refit);

/// <summary>What the registry holds for a portfolio.</summary>
public sealed class ModelRegistry(Database database)
{
    public const int PageSize = 15;

    /// <summary>Newest first.</summary>
    public async Task<Paged<VersionView>> ListAsync(
        Caller caller,
        Guid portfolioId,
        bool archived,
        int page,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        IQueryable<ModelVersion> versions = db.ModelVersions.Where(version =>
            version.PortfolioId == portfolioId && version.Backtest != null && (version.ArchivedAt != null) == archived
        );
        var paging = new Paging(await versions.CountAsync(cancellation), PageSize, page);
        return new(
            await Views(db, versions.OrderByDescending(version => version.Number).Skip(paging.Skipped).Take(PageSize))
                .ToListAsync(cancellation),
            paging
        );
    }

    /// <summary>Those that exist, in the order of their numbers.</summary>
    public async Task<IReadOnlyList<VersionView>> FindAsync(
        Caller caller,
        Guid portfolioId,
        int[] numbers,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<ModelVersion> versions = db.ModelVersions.Where(version =>
            version.PortfolioId == portfolioId && version.Backtest != null && numbers.Contains(version.Number)
        );
        return await Views(db, versions.OrderBy(version => version.Number)).ToListAsync(cancellation);
    }

    public async Task<ModelVersion> OfEntryAsync(Caller caller, Guid entryId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.ModelVersions.SingleOrDefaultAsync(version => version.EntryId == entryId, cancellation)
            ?? throw new NotFoundException("model version");
    }

    /// <summary>One for each horizon that has ever had a promotion, the day ahead first.</summary>
    public async Task<IReadOnlyList<DeploymentView>> DeploymentsAsync(
        Caller caller,
        Guid portfolioId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        List<DeploymentView> views = [];
        foreach (
            Guid id in await db
                .Deployments.Where(each => each.PortfolioId == portfolioId)
                .Select(each => each.Id)
                .ToListAsync(cancellation)
        )
        {
            // The refit is read first, so that one which shows as promoted always comes with its champion.
            RefitView? refit = await LatestRefitAsync(db, id, cancellation);
            Deployment deployment = await db.GetAsync<Deployment>(id, cancellation);
            views.Add(
                new DeploymentView(
                    deployment,
                    await VersionAsync(db, deployment.ChampionId, cancellation) is { } champion
                        ? new VersionView(champion, null)
                        : null,
                    await VersionAsync(db, deployment.FormerChampionIds.FirstOrDefault(), cancellation),
                    refit
                )
            );
        }

        return [.. views.OrderByDescending(view => view.Deployment.Horizon.Unit).ThenBy(view => view.Deployment.Horizon.Count)];
    }

    public async Task<RefitView> RefitAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(db, await db.GetAsync<Refit>(id, cancellation), cancellation);
    }

    /// <summary>The latest steps taken with the portfolio's models, newest first.</summary>
    public async Task<IReadOnlyList<AuditEntry>> HistoryAsync(
        Caller caller,
        Guid portfolioId,
        int most,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db
            .AuditEntries.Where(entry => entry.PortfolioId == portfolioId && entry.Topic == AuditTopic.Models)
            .OrderByDescending(entry => entry.At)
            .Take(most)
            .ToListAsync(cancellation);
    }

    private static IQueryable<VersionView> Views(PlatformDb db, IQueryable<ModelVersion> versions) =>
        versions.Select(version => new VersionView(
            version,
            db.RunEntries.Where(entry => entry.Id == version.EntryId).Select(entry => (Guid?)entry.RunId).FirstOrDefault(),
            (
                from entry in db.RunEntries
                join run in db.Runs on entry.RunId equals run.Id
                where entry.Id == version.EntryId
                select run.Name
            ).FirstOrDefault()
        ));

    private static Task<ModelVersion?> VersionAsync(PlatformDb db, Guid? id, CancellationToken cancellation) =>
        db.ModelVersions.SingleOrDefaultAsync(version => version.Id == id, cancellation);

    private static async Task<RefitView?> LatestRefitAsync(PlatformDb db, Guid deploymentId, CancellationToken cancellation)
    {
        IQueryable<Refit> refits = db.Refits.Where(refit => refit.DeploymentId == deploymentId);
        Refit? latest = await refits.Open().FirstOrDefaultAsync(cancellation)
            ?? await refits.OrderByDescending(refit => refit.CreatedAt).FirstOrDefaultAsync(cancellation);
        return latest is null ? null : await ViewAsync(db, latest, cancellation);
    }

    private static async Task<RefitView> ViewAsync(PlatformDb db, Refit refit, CancellationToken cancellation) =>
        new(
            refit,
            await VersionAsync(db, refit.VersionId, cancellation),
            await db
                .Jobs.AsNoTracking()
                .Where(job =>
                    job.SubjectId == refit.Id
                    && (job.Kind != JobKind.Fit || job.State == JobState.Failed || refit.State == RefitState.Training)
                )
                .ToListAsync(cancellation)
        );
}
