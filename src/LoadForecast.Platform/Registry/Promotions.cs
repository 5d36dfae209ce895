using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Registry;

/// <summary>What an analyst does with model versions. Each step is one transaction, with its audit entry.</summary>
public sealed class Promotions(
    Database database,
    PromotionSteps promotion,
    AuditTrail audit,
    JobSignal signal,
    TimeProvider clock
)
{
    /// <summary>Refits the version on all the data to date. The result becomes champion, and until then the present one serves.</summary>
    /// <param name="until">Leaves out the readings from this time on, so that later days can still be forecast.</param>
    /// <returns>The id of the refit.</returns>
    public Task<Guid> PromoteAsync(Caller caller, Guid versionId, CancellationToken cancellation, DateTime? until = null) =>
        RefitAsync(caller, versionId, isChallenger: false, until, cancellation);

    /// <summary>Refits the version, to replace the champion only if it wins on the days to come.</summary>
    /// <returns>The id of the refit.</returns>
    public Task<Guid> ChallengeAsync(Caller caller, Guid versionId, CancellationToken cancellation) =>
        RefitAsync(caller, versionId, isChallenger: true, until: null, cancellation);

    /// <summary>Makes the challenger that has won its trial the champion, as it is.</summary>
    public Task ApproveAsync(Caller caller, Guid refitId, CancellationToken cancellation) =>
        ChangeAsync<Refit>(
            caller,
            refitId,
            async (db, refit) =>
            {
                ModelVersion winner = refit is { State: RefitState.Won, VersionId: { } id }
                    ? await SoundVersionAsync(db, id, cancellation)
                    : throw new InputException("This challenger is not waiting for approval. Reload the page.");
                await promotion.PromoteAsync(
                    db,
                    await db.GetAsync<Deployment>(refit.DeploymentId, cancellation),
                    refit,
                    winner,
                    caller.Name
                );
            },
            cancellation
        );

    public Task WithdrawAsync(Caller caller, Guid refitId, CancellationToken cancellation) =>
        ChangeAsync<Refit>(
            caller,
            refitId,
            async (db, refit) =>
            {
                if (refit.IsOpen)
                {
                    await promotion.WithdrawAsync(
                        db,
                        await db.GetAsync<Deployment>(refit.DeploymentId, cancellation),
                        caller.Name
                    );
                }
            },
            cancellation
        );

    /// <summary>Makes the latest former champion the champion again, as it is. It is named, so that a second press does not go further back.</summary>
    public Task RollBackAsync(Caller caller, Guid versionId, CancellationToken cancellation) =>
        ChangeAsync<ModelVersion>(
            caller,
            versionId,
            async (db, version) =>
            {
                if (
                    await DeploymentOfAsync(db, version) is not { } deployment
                    || deployment.FormerChampionIds.FirstOrDefault() != versionId
                )
                {
                    throw new InputException($"The champion before this one is not {version.Name}. Reload the page.");
                }

                await promotion.RollBackAsync(db, deployment, await SoundVersionAsync(db, versionId, cancellation), caller.Name);
            },
            cancellation
        );

    public Task StopAsync(Caller caller, Guid deploymentId, CancellationToken cancellation) =>
        ChangeAsync<Deployment>(
            caller,
            deploymentId,
            (db, deployment) => promotion.StopAsync(db, deployment, caller.Name),
            cancellation
        );

    public Task ConfigureAsync(
        Caller caller,
        Guid deploymentId,
        LiveSettings settings,
        CancellationToken cancellation,
        Stamp? seen = null
    ) =>
        ChangeAsync<Deployment>(
            caller,
            deploymentId,
            async (db, deployment) =>
            {
                LiveSettings before = deployment.Settings;
                DateTime now = clock.GetUtcNow().UtcDateTime;
                deployment.Stamp.MustBe(seen, $"changed the settings to: {before}");
                deployment.Settings = settings.Checked();
                if (settings.ForecastAt != before.ForecastAt)
                {
                    deployment.PlanForecast(now, await db.ZoneAsync(deployment.PortfolioId, cancellation));
                }

                if (settings.RetrainEveryDays != before.RetrainEveryDays)
                {
                    deployment.PlanRetraining(now);
                }

                audit.Record(db, caller.Name, AuditTopic.Models, $"Changed the settings: {settings}.", deployment.PortfolioId);
            },
            cancellation
        );

    /// <summary>Takes a version out of the list, or puts it back.</summary>
    public Task ArchiveAsync(Caller caller, Guid versionId, bool isArchived, CancellationToken cancellation) =>
        ChangeAsync<ModelVersion>(
            caller,
            versionId,
            async (db, version) =>
            {
                Deployment? deployment = await DeploymentOfAsync(db, version);
                if (
                    deployment?.ChampionId == versionId
                    || await db.Refits.Open().AnyAsync(refit => refit.VersionId == versionId, cancellation)
                )
                {
                    throw new InputException(
                        $"The champion and its challenger cannot be archived. Replace or withdraw {version.Name} first."
                    );
                }

                version.ArchivedAt = isArchived ? clock.GetUtcNow().UtcDateTime : null;
                audit.Record(
                    db,
                    caller.Name,
                    AuditTopic.Models,
                    $"{(isArchived ? "Archived" : "Restored")} {version.Name}.",
                    version.PortfolioId
                );
            },
            cancellation
        );

    private static Task<Deployment?> DeploymentOfAsync(PlatformDb db, ModelVersion version) =>
        db.Deployments.SingleOrDefaultAsync(each => each.PortfolioId == version.PortfolioId && each.Horizon == version.Horizon);

    private static async Task<Deployment> ChallengedByAsync(PlatformDb db, ModelVersion version)
    {
        if (await DeploymentOfAsync(db, version) is not { ChampionId: { } championId } deployment)
        {
            throw new InputException("There is no champion to challenge at this horizon. Promote the version instead.");
        }

        ForecastSpec held = (await db.GetAsync<ModelVersion>(championId, default)).ReadRecipe().Spec;
        ForecastSpec own = version.ReadRecipe().Spec;
        return (own.DelayHours, own.IssueTime) == (held.DelayHours, held.IssueTime)
            ? deployment
            : throw new InputException(
                $"A trial is fair only with the champion's data delay of {held.DelayHours} hours, and issued {RunWords.Issue(held.IssueTime)}. Run this model that way, or promote it without a trial."
            );
    }

    private static Deployment Deploy(PlatformDb db, ModelVersion version) =>
        db
            .Deployments.Add(
                new Deployment
                {
                    PortfolioId = version.PortfolioId,
                    Horizon = version.Horizon,
                    Settings = new() { ForecastAt = LiveSettings.DefaultTimeOf(version.ReadRecipe().Spec) },
                }
            )
            .Entity;

    private static async Task<ModelVersion> SoundVersionAsync(PlatformDb db, Guid id, CancellationToken cancellation)
    {
        ModelVersion version = await db.GetAsync<ModelVersion>(id, cancellation);
        await db.ReadArtifactAsync(version, cancellation);
        return version;
    }

    private async Task<Guid> RefitAsync(
        Caller caller,
        Guid versionId,
        bool isChallenger,
        DateTime? until,
        CancellationToken cancellation
    )
    {
        Refit? refit = null;
        await ChangeAsync<ModelVersion>(
            caller,
            versionId,
            async (db, version) =>
            {
                if (version.Horizon.IsLong)
                {
                    throw new InputException(
                        $"A {version.Horizon} ahead has no champion, since it is fitted anew each time. Make an outlook instead."
                    );
                }

                Deployment deployment = isChallenger
                    ? await ChallengedByAsync(db, version)
                    : await DeploymentOfAsync(db, version) ?? Deploy(db, version);
                refit = await promotion.StartRefitAsync(db, deployment, version, isChallenger, caller.Name, until);
            },
            cancellation
        );
        return refit!.Id;
    }

    private async Task ChangeAsync<T>(Caller caller, Guid id, Func<PlatformDb, T, Task> change, CancellationToken cancellation)
        where T : TenantOwned
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await change(db, await db.GetAsync<T>(id, cancellation));
        await db.CommitAsync(signal, cancellation);
    }
}
