using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Uploads;

/// <summary>The changes to a portfolio's data that need no file. Each adds a version, so earlier runs keep what they saw.</summary>
public sealed class DataHistory(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    /// <summary>
    /// Takes an import out of the data. Later blocks of readings have its values mixed in,
    /// so the readings go back to what they were before it, and the later files are imported again.
    /// </summary>
    public async Task UndoAsync(Caller caller, Guid uploadId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        (Upload upload, Job job, _) = await db.ViewAsync(uploadId, cancellation);
        if (await db.MarketBlocks.SingleOrDefaultAsync(each => each.UploadId == uploadId, cancellation) is { } block)
        {
            db.Remove(block);
            await MarkUndoneAsync(db, caller, upload, cancellation);
            await db.SaveOnceAsync(signal);
            return;
        }

        DataVersion next = await NextVersionAsync(db, upload.PortfolioId, cancellation);
        List<DataVersion> imports = await db.VersionsIn(upload.PortfolioId, next.Number)
            .Where(version => version.UploadId != null)
            .OrderBy(version => version.Number)
            .ToListAsync(cancellation);
        DataVersion undone = imports.Find(version => version.UploadId == uploadId)
            ?? throw new InputException($"{upload.FileName} has changed nothing, so there is nothing to undo.");
        undone.UndoneBy = next.Number;
        await MarkUndoneAsync(db, caller, upload, cancellation);
        if (upload.Kind == UploadKind.Readings)
        {
            await ReplayAsync(db, job, imports, next, upload.UndoneAt!.Value, cancellation);
        }

        db.AddVersion(next);
        await db.SaveOnceAsync(signal);
    }

    /// <summary>Chooses what the portfolio's runs forecast from now on. Choosing the present channel changes no data, but answers the question.</summary>
    public async Task SetChannelAsync(
        Caller caller,
        Guid portfolioId,
        Channel channel,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        var now = new PortfolioView(
            await db.GetAsync<Portfolio>(portfolioId, cancellation),
            await db.LatestVersionAsync(portfolioId, cancellation)
        );
        now.Portfolio.IsChannelChosen = true;
        if (channel == now.Channel)
        {
            await db.SaveChangesAsync(cancellation);
            return;
        }

        now.ChannelStamp.MustBe(seen, $"chosen to forecast {(now.Channel == Channel.Net ? "net load" : "import")}");
        DataVersion next = await NextVersionAsync(db, portfolioId, cancellation);
        next.Channel = channel is Channel.Import or Channel.Net
            ? channel
            : throw new InputException("A portfolio forecasts import or net load. Choose one of them.");
        await RetireModelsAsync(db, portfolioId, cancellation);
        next.ChangedFrom = DateOnly.MinValue;
        db.AddVersion(next);
        await db.SaveOnceAsync(signal);
    }

    private Task MarkUndoneAsync(PlatformDb db, Caller caller, Upload upload, CancellationToken cancellation)
    {
        upload.UndoneAt = clock.GetUtcNow().UtcDateTime;
        audit.Record(db, caller.Name, AuditTopic.Uploads, $"Undid the import of {upload.FileName}.", upload.PortfolioId);
        return db.ForgetAsync(upload, upload.UndoneAt.Value, cancellation);
    }

    private static async Task ReplayAsync(
        PlatformDb db,
        Job undone,
        List<DataVersion> imports,
        DataVersion next,
        DateTime now,
        CancellationToken cancellation
    )
    {
        UploadView[] files = await db.UploadsOfAsync(next.PortfolioId, UploadKind.Readings, cancellation);
        UploadView[] remaining = [.. files.Where(view => view.State == UploadState.Imported)];

        // With another interval, the earlier files' blocks are of no use either.
        TimeGrid? grid = GridOf(remaining, next.Grid);
        UploadView[] replayed = [.. remaining.Where(view => view.Job.Stage > undone.Stage || grid != next.Grid)];
        if (replayed is not [] && await db.ExceedsMetersAsync(cancellation))
        {
            throw new InputException(
                $"You have more meters than your quota allows, so the later files could not be imported again. Undo the newest file first to make room in the quota, {Quota.Remedy}."
            );
        }

        int stage = await db.NextStageAsync(next.PortfolioId, cancellation);
        foreach (Upload upload in replayed.Select(view => view.Upload))
        {
            imports.Find(version => version.UploadId == upload.Id)?.UndoneBy = next.Number;
            db.Jobs.Add(upload.Start(JobKind.Import, stage++, now));
            upload.IsReplayed = true;
        }

        next.ChangedFrom = DateOnly.MinValue;
        next.TakeReadingsOf(
            imports.LastOrDefault(version => version.UndoneBy is null && files.Any(view => view.Upload.Id == version.UploadId))
        );
        (next.IntervalMinutes, next.OffsetMinutes) = grid ?? default;
    }

    // The interval must suit all the files that remain, and not only the first. The present one is known to.
    private static TimeGrid? GridOf(UploadView[] remaining, TimeGrid? present)
    {
        if (remaining is [] || present is not { } grid)
        {
            return null;
        }

        int minutes = CommonGrid.Of(remaining.Select(view => new TimeGrid(view.Upload.IntervalMinutes ?? grid.Minutes))).Minutes;
        return grid.Minutes % minutes == 0 ? new TimeGrid(minutes, grid.OffsetMinutes % minutes) : grid;
    }

    // A model knows only the channel that it has learnt from.
    private static async Task RetireModelsAsync(PlatformDb db, Guid portfolioId, CancellationToken cancellation)
    {
        List<Deployment> deployments = await db
            .Deployments.Where(each => each.PortfolioId == portfolioId)
            .ToListAsync(cancellation);
        if (
            deployments.Exists(each => each.ChampionId is not null)
            || await db.Refits.Open().AnyAsync(refit => refit.PortfolioId == portfolioId, cancellation)
        )
        {
            throw new InputException(
                "The champion has learnt the present channel. Stop forecasting on the Models tab first, and promote a model again after the change."
            );
        }

        deployments.ForEach(deployment => deployment.FormerChampionIds = []);

        // An approval was of the other channel's figures.
        db.RemoveRange(
            await db.Nominations.Where(day => day.PortfolioId == portfolioId && day.LockedAt == null).ToListAsync(cancellation)
        );
    }

    // An import under way has already taken the next number.
    internal static async Task<DataVersion> NextVersionAsync(PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        await db.Jobs.Open().AnyAsync(job => job.ChainId == portfolioId && job.Kind == JobKind.Import, cancellation)
            ? throw new InputException("A file is being imported into this portfolio. Try again when it has finished.")
            : DataVersion.After(await db.LatestVersionAsync(portfolioId, cancellation), portfolioId);
}
