using LoadForecast.Core.Time;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <summary>
/// Queues the forecasts, reviews, retraining and trials that have fallen due. It goes by the rows alone, and moves a due time on in the
/// transaction that queues its job. So nothing is lost in a restart, what was missed is made up once, and several portals may run it.
/// </summary>
public sealed class LiveScheduler(
    Database database,
    PromotionSteps promotion,
    Alerts alerts,
    JobSignal signal,
    TimeProvider clock
)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public Task RunAsync(CancellationToken cancellation) => database.ForEachDeploymentAsync(DueAsync, signal, cancellation);

    private async IAsyncEnumerable<Func<Task>> DueAsync(PlatformDb db, Deployment deployment)
    {
        Refit? refit = await db.Refits.Open().SingleOrDefaultAsync(each => each.DeploymentId == deployment.Id);
        if (refit is not null && await FailuresOf(db, refit.Id).FirstOrDefaultAsync() is { } error)
        {
            yield return () => GiveUpAsync(db, deployment, refit, error);
        }

        IQueryable<Job> failed = db.Jobs.Where(job => job.ChainId == deployment.Id && job.State == JobState.Failed);
        IQueryable<ForecastOrder> unreported = db.ForecastOrders.Where(order =>
            order.DeploymentId == deployment.Id && !order.IsReported
        );
        if (await unreported.FirstOrDefaultAsync(order => failed.Any(job => job.SubjectId == order.Id)) is { } lost)
        {
            yield return () => ReportAsync(db, deployment, lost);
        }

        // Files that come together, such as readings and a weather forecast, give one forecast between them. The rest goes by
        // how far the readings have come, which the review finds out. So both are waited for, but never for long.
        DataVersion data = (await db.LatestVersionAsync(deployment.PortfolioId, default))!;
        DateTime? importingSince = await db
            .Jobs.Open()
            .Where(job => job.ChainId == deployment.PortfolioId && job.Kind == JobKind.Import)
            .MinAsync(job => (DateTime?)job.CreatedAt);
        bool isWaiting = importingSince is not null || deployment.ReviewedVersion < data.Number;
        bool isOverdue = isWaiting && Now - deployment.WaitingSince >= ForecastDeadline.LongestWait;
        if (isOverdue || isWaiting != deployment.WaitingSince.HasValue)
        {
            yield return () => Task.FromResult(deployment.WaitingSince = isWaiting ? Now : null);
        }

        await foreach (Func<Task> step in DailyAsync(db, deployment, importingSince))
        {
            yield return step;
        }

        if (data.Number > deployment.QueuedForVersion && (importingSince is null || isOverdue))
        {
            yield return () => FollowAsync(db, deployment, data, isImporting: importingSince is not null);
        }
        else if (deployment.ReviewedVersion < deployment.QueuedForVersion && !await HasRecentReviewAsync(db, deployment))
        {
            yield return () => db.OrderReviewAsync(deployment, Now);
        }

        if (deployment.ChampionId is not { } championId || (isWaiting && !isOverdue))
        {
            yield break;
        }

        if (
            refit is { State: RefitState.OnTrial }
            && deployment.ReportedThrough >= refit.TrialTo
            && !await db.Jobs.Open().AnyAsync(job => job.SubjectId == refit.Id)
        )
        {
            yield return () => Task.FromResult(db.Jobs.Add(refit.NewJob(JobKind.Trial)));
        }

        if (deployment.NextRetrainingAt <= Now && refit is not { IsOpen: true })
        {
            yield return () => RetrainAsync(db, deployment, championId, data);
        }

        LocalDate today = Instant.FromDateTimeUtc(Now).InZone(await db.ZoneAsync(deployment.PortfolioId, default)).Date;
        bool isStale =
            today.ToDateOnly().DayNumber - 1 - deployment.ReportedThrough?.DayNumber > deployment.Settings.StaleAfterDays;
        string? message = isStale
            ? $"Most meters' readings end on {deployment.ReportedThrough:d MMM yyyy}. Forecasts go on, but get worse by the day. Upload newer readings."
            : null;

        // Newer readings may still be late, and the open alert must then name their date.
        Alert? open = await db.OpenAlerts(deployment.Id).FirstOrDefaultAsync(alert => alert.Kind == AlertKind.StaleData);
        if (message != open?.Message)
        {
            yield return () =>
                message is null
                    ? alerts.ResolveAsync(db, deployment, AlertKind.StaleData)
                    : alerts.RaiseAsync(db, deployment, AlertKind.StaleData, message);
        }
    }

    private async IAsyncEnumerable<Func<Task>> DailyAsync(PlatformDb db, Deployment deployment, DateTime? importingSince)
    {
        if (importingSince is null && await db.OpenAlerts(deployment.Id).AnyAsync(alert => alert.Kind == AlertKind.LateImport))
        {
            yield return () => alerts.ResolveAsync(db, deployment, AlertKind.LateImport);
        }

        if (deployment is not { ChampionId: not null, NextForecastAt: { } due })
        {
            yield break;
        }

        if (importingSince is not { } since)
        {
            if (due <= Now)
            {
                yield return () => FireAsync(db, deployment, ForecastReason.Schedule);
            }

            yield break;
        }

        Portfolio portfolio = await db.GetAsync<Portfolio>(deployment.PortfolioId, default);
        DateTime deadline = ForecastDeadline.Of(due, portfolio.GateClosure, TimeZones.Named(portfolio.TimeZone));
        bool isSlow = Now - since >= ForecastDeadline.UsualImport;
        if (deadline <= Now && due <= Now)
        {
            yield return () => FireAsync(db, deployment, ForecastReason.Deadline);
        }
        else if (deadline <= Now && isSlow && !((await LastOrderAsync(db, deployment))?.CreatedAt >= deadline))
        {
            // This gives a forecast to nominate on in good time. The daily one still follows.
            yield return () => db.OrderForecastAsync(deployment, ForecastReason.Deadline, AuditEntry.Automatic, Now);
        }
        else
        {
            yield break;
        }

        if (isSlow)
        {
            yield return () =>
                alerts.RaiseAsync(
                    db,
                    deployment,
                    AlertKind.LateImport,
                    "Files were still being imported at the deadline of the daily forecast, so it goes by the readings that had come. Another follows when they are in. The Data tab shows how far they are."
                );
        }
    }

    private static Task<ForecastOrder?> LastOrderAsync(PlatformDb db, Deployment deployment) =>
        db
            .ForecastOrders.Where(order => order.DeploymentId == deployment.Id && order.Reason != ForecastReason.Asked)
            .OrderByDescending(order => order.CreatedAt)
            .FirstOrDefaultAsync();

    // One that has failed is tried again after an hour, and does not wait for the next upload.
    private Task<bool> HasRecentReviewAsync(PlatformDb db, Deployment deployment)
    {
        DateTime since = Now.AddHours(-1);
        return db.Jobs.AnyAsync(job => job.SubjectId == deployment.Id && (job.FinishedAt == null || job.FinishedAt > since));
    }

    private static IQueryable<string?> FailuresOf(PlatformDb db, Guid subjectId) =>
        db.Jobs.Where(job => job.SubjectId == subjectId && job.State == JobState.Failed).Select(job => job.Error);

    private Task GiveUpAsync(PlatformDb db, Deployment deployment, Refit refit, string error)
    {
        refit.State = RefitState.Failed;
        return alerts.RaiseAsync(
            db,
            deployment,
            AlertKind.FailedTraining,
            $"The {(refit.VersionId is null ? "refit" : "trial")} of version {refit.SourceNumber} failed, so the champion is unchanged. {error}"
        );
    }

    private async Task ReportAsync(PlatformDb db, Deployment deployment, ForecastOrder order)
    {
        order.IsReported = true;
        await alerts.RaiseAsync(
            db,
            deployment,
            AlertKind.FailedScoring,
            $"No forecast could be made. {await FailuresOf(db, order.Id).FirstAsync()}"
        );
    }

    private async Task FireAsync(PlatformDb db, Deployment deployment, ForecastReason reason)
    {
        deployment.PlanForecast(Now, await db.ZoneAsync(deployment.PortfolioId, default));
        await db.OrderForecastAsync(deployment, reason, AuditEntry.Automatic, Now);
    }

    private async Task FollowAsync(PlatformDb db, Deployment deployment, DataVersion data, bool isImporting)
    {
        // Whatever the settings, a forecast is owed if the last could not wait for these files, or if an undo has withdrawn it.
        bool isOwed =
            await LastOrderAsync(db, deployment) is { Reason: ForecastReason.Deadline }
            || await db.DataVersions.AnyAsync(version =>
                version.PortfolioId == data.PortfolioId && version.UndoneBy > deployment.QueuedForVersion
            );
        deployment.QueuedForVersion = data.Number;
        if (deployment.ChampionId is not null && (deployment.Settings.ForecastsOnUpload || isOwed))
        {
            ForecastReason reason = isImporting ? ForecastReason.Deadline : ForecastReason.Upload;
            await db.OrderForecastAsync(deployment, reason, AuditEntry.Automatic, Now);
        }

        await db.OrderReviewAsync(deployment, Now);
    }

    // Without new data, the same recipe and seed would give the champion again.
    private async Task RetrainAsync(PlatformDb db, Deployment deployment, Guid championId, DataVersion data)
    {
        deployment.PlanRetraining(Now);
        ModelVersion champion = await db.GetAsync<ModelVersion>(championId, default);
        if (data.Readings > 0 && data.Number > champion.DataVersion)
        {
            await promotion.StartRefitAsync(db, deployment, champion, isChallenger: true, AuditEntry.Automatic);
        }
    }
}
