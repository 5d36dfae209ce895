using LoadForecast.Core;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Registry;

/// <summary>How one champion follows another. Users, the scheduler and workers take these steps within their own transactions.</summary>
public sealed class PromotionSteps(JobLedger ledger, AuditTrail audit, Alerts alerts, TimeProvider clock)
{
    private const int MostFormerChampions = 5;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task<Refit> StartRefitAsync(
        PlatformDb db,
        Deployment deployment,
        ModelVersion source,
        bool isChallenger,
        string actor,
        DateTime? until = null
    )
    {
        await WithdrawAsync(db, deployment, actor);
        DataVersion? data = await db.LatestVersionAsync(deployment.PortfolioId, default);
        var refit = new Refit
        {
            PortfolioId = deployment.PortfolioId,
            DeploymentId = deployment.Id,
            IsChallenger = isChallenger,
            SourceNumber = source.Number,
            Recipe = source.Recipe,
            Backtest = source.Backtest
                ?? throw new InputException($"The backtest of {source.Name} has not finished. Wait for it, or retry its run."),
            DataVersion = data is { Readings: > 0 }
                ? data.Number
                : throw new InputException("The portfolio has no readings to fit a model on. Upload some."),
            HolidayRegion = (await db.GetAsync<Portfolio>(deployment.PortfolioId, default)).HolidayRegion,
            Until = until ?? Now,
            CreatedBy = actor,
            CreatedAt = Now,
        };
        Job join = refit.NewJob(JobKind.Join);
        db.AddRange(refit, refit.NewJob(JobKind.Group), join);

        // As a file of its last job, the copy goes when the training ends, however it does.
        (await EventHours.ReadAsync(db, deployment.PortfolioId, default)).AddCopy(db, join.Id);
        Record(db, deployment, actor, $"Began to refit {source.Name} as {(isChallenger ? "a challenger" : "the champion")}.");
        return refit;
    }

    /// <summary>Takes a refit on from its training: to its trial, or straight to being champion.</summary>
    public async Task ReceiveAsync(PlatformDb db, Refit refit, ModelVersion fitted)
    {
        Deployment deployment = await db.GetAsync<Deployment>(refit.DeploymentId, default);
        refit.VersionId = fitted.Id;
        if (!refit.IsChallenger)
        {
            await PromoteAsync(db, deployment, refit, fitted, refit.CreatedBy);
            return;
        }

        ModelVersion champion = await db.GetAsync<ModelVersion>(deployment.ChampionId!.Value, default);
        LocalDate first = Trial.FirstDay(
            Instant.FromDateTimeUtc(new[] { champion.TrainedUntil, fitted.TrainedUntil }.Max()),
            fitted.ReadRecipe().Spec,
            await db.ZoneAsync(deployment.PortfolioId, default)
        );
        (refit.State, refit.TrialFrom) = (RefitState.OnTrial, first.ToDateOnly());
        refit.TrialTo = first.PlusDays(deployment.Settings.TrialDays - 1).ToDateOnly();
        Record(db, deployment, AuditEntry.Automatic, $"Put {fitted.Name} on trial against {champion.Name}.");
    }

    /// <param name="trial">Null if its days had too few readings. It then moves on to as many after them.</param>
    public async Task JudgeAsync(PlatformDb db, Refit refit, Trial? trial)
    {
        Deployment deployment = await db.GetAsync<Deployment>(refit.DeploymentId, default);
        ModelVersion challenger = await db.GetAsync<ModelVersion>(refit.VersionId!.Value, default);
        if (trial is null)
        {
            (refit.TrialFrom, refit.TrialTo) = (
                refit.TrialTo!.Value.AddDays(1),
                refit.TrialTo.Value.AddDays(deployment.Settings.TrialDays)
            );
            Record(
                db,
                deployment,
                AuditEntry.Automatic,
                $"Put off the trial of {challenger.Name}, since its days had too few readings."
            );
            return;
        }

        (refit.Trial, refit.State) = (trial.Save(), trial.IsWon ? RefitState.Won : RefitState.Lost);
        string verdict = trial.IsWon ? "won" : "lost";
        string onMeters = FormattableString.Invariant(
            $"{trial.Challenger.Meters:G4} kWh against {trial.Champion.Meters:G4} on single meters"
        );
        string onTotal = FormattableString.Invariant(
            $"{trial.Challenger.Total:G4} against {trial.Champion.Total:G4} on the total"
        );
        string outcome = $"The challenger, {challenger.Name}, {verdict} its trial, with an RMSE of {onMeters}, and {onTotal}.";
        Record(db, deployment, AuditEntry.Automatic, outcome);
        if (trial.IsWon && deployment.Settings.PromotesWinners)
        {
            await PromoteAsync(db, deployment, refit, challenger, AuditEntry.Automatic);
        }
        else if (trial.IsWon)
        {
            await alerts.RaiseAsync(db, deployment, AlertKind.ChallengerWon, $"{outcome} It waits for approval.");
        }
    }

    public async Task PromoteAsync(PlatformDb db, Deployment deployment, Refit refit, ModelVersion version, string actor)
    {
        refit.State = RefitState.Promoted;
        await FollowIssueTimeAsync(db, deployment, version);
        Dethrone(deployment);
        await CrownAsync(db, deployment, version.Id, actor);
        Record(db, deployment, actor, $"Promoted {version.Name} to champion.");
    }

    public async Task RollBackAsync(PlatformDb db, Deployment deployment, ModelVersion former, string actor)
    {
        await WithdrawAsync(db, deployment, actor);
        await FollowIssueTimeAsync(db, deployment, former);
        deployment.FormerChampionIds.Remove(former.Id);
        former.ArchivedAt = null;
        await CrownAsync(db, deployment, former.Id, actor);
        Record(db, deployment, actor, $"Rolled back to {former.Name}.");
    }

    public async Task StopAsync(PlatformDb db, Deployment deployment, string actor)
    {
        await WithdrawAsync(db, deployment, actor);
        await ledger.CancelAsync(db, db.Jobs.Where(job => job.ChainId == deployment.Id), default);
        deployment.QueuedForVersion = deployment.ReviewedVersion;
        await alerts.ResolveAsync(db, deployment, Enum.GetValues<AlertKind>());
        Dethrone(deployment);
        Record(db, deployment, actor, "Stopped forecasting.");
    }

    /// <summary>Ends the open refit, if there is one.</summary>
    public async Task WithdrawAsync(PlatformDb db, Deployment deployment, string actor)
    {
        foreach (Refit open in await db.Refits.Open().Where(refit => refit.DeploymentId == deployment.Id).ToListAsync())
        {
            open.State = RefitState.Withdrawn;
            await ledger.CancelAsync(db, db.Jobs.Where(job => job.SubjectId == open.Id), default);
            Record(db, deployment, actor, $"Withdrew the refit of version {open.SourceNumber}.");
        }

        await alerts.ResolveAsync(db, deployment, AlertKind.ChallengerWon, AlertKind.FailedTraining);
    }

    // A daily time that is still the last champion's own was not chosen by anyone. With no champion to go by, any earlier refit
    // may have set it.
    private static async Task FollowIssueTimeAsync(PlatformDb db, Deployment deployment, ModelVersion next)
    {
        Guid last = deployment.ChampionId ?? deployment.FormerChampionIds.FirstOrDefault();
        IQueryable<byte[]> recipes =
            last == Guid.Empty
                ? db.Refits.Where(refit => refit.DeploymentId == deployment.Id).Select(refit => refit.Recipe)
                : db.ModelVersions.Where(version => version.Id == last).Select(version => version.Recipe);
        if (
            (await recipes.ToListAsync()).Exists(recipe =>
                LiveSettings.DefaultTimeOf(Recipe.Load(recipe).Spec) == deployment.Settings.ForecastAt
            )
        )
        {
            deployment.Settings = deployment.Settings with { ForecastAt = LiveSettings.DefaultTimeOf(next.ReadRecipe().Spec) };
        }
    }

    private static void Dethrone(Deployment deployment)
    {
        if (deployment.ChampionId is { } champion)
        {
            deployment.FormerChampionIds = [champion, .. deployment.FormerChampionIds.Take(MostFormerChampions - 1)];
        }

        deployment.ChampionId = null;
    }

    private async Task CrownAsync(PlatformDb db, Deployment deployment, Guid versionId, string actor)
    {
        deployment.ChampionId = versionId;
        deployment.PlanForecast(Now, await db.ZoneAsync(deployment.PortfolioId, default));
        deployment.PlanRetraining(Now);
        await alerts.ResolveAsync(db, deployment, AlertKind.Drift, AlertKind.ChallengerWon);
        await db.OrderForecastAsync(deployment, ForecastReason.NewChampion, actor, Now);
    }

    private void Record(PlatformDb db, Deployment deployment, string actor, string text) =>
        audit.Record(db, actor, AuditTopic.Models, text, deployment.PortfolioId);
}
