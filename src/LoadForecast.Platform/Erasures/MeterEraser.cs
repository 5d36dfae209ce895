using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Erasures;

/// <summary>Erases a meter from every version of a portfolio's data, with all that was derived from it alone. A job then clears the uploads.</summary>
public sealed class MeterEraser(Database database, AuditTrail audit, JobSignal signal, TimeProvider clock)
{
    public async Task<ErasureView> EraseAsync(Caller caller, Guid portfolioId, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManage());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        if (await PortfolioJobs.Of(db, portfolioId).Open().AnyAsync(cancellation))
        {
            throw new InputException(
                "A job is at work on this portfolio, and could write the meter back. Try again when it has finished."
            );
        }

        List<DataVersion> versions = await db
            .DataVersions.Where(version => version.PortfolioId == portfolioId)
            .OrderBy(version => version.Number)
            .ToListAsync(cancellation);
        var sweep = new MeterSweep(db, portfolioId, meterId, cancellation);
        await sweep.FromForecastsAsync();
        DataVersion[] sources = versions is [] ? [] : await sweep.FromDataAsync(versions);
        if (sources is [])
        {
            throw new NotFoundException(
                "meter",
                $"This portfolio has no meter {InputException.Quote(meterId)}. Give its id exactly as in the list of meters."
            );
        }

        var erasure = new Erasure
        {
            PortfolioId = portfolioId,
            MeterId = meterId,
            At = clock.GetUtcNow().UtcDateTime,
            By = caller.Name,
            FromVersion = sources.Min(version => version.Number),
            UploadIds = [.. sources.Select(version => version.UploadId).OfType<Guid>().Distinct()],
        };
        await sweep.FromGroupingsAsync();
        await sweep.FromRunsAsync();
        await sweep.FromStatesAsync();
        await sweep.FromProgrammesAsync(erasure.At);

        // A new version has the portfolio summarised again.
        db.AddVersion(DataVersion.After(versions[^1], portfolioId));
        db.AddRange(erasure, await JobForAsync(db, erasure, erasure.At, cancellation));
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Erased the meter {meterId}.", portfolioId);
        await db.CommitAsync(signal, cancellation);
        return await ViewAsync(db, erasure, cancellation);
    }

    /// <summary>Takes up the erasures whose files are not cleared yet: those of earlier releases, and hourly those whose job failed.</summary>
    public async Task QueueDueAsync(CancellationToken cancellation)
    {
        DateTime now = clock.GetUtcNow().UtcDateTime;
        DateTime since = now.AddHours(-1);
        IQueryable<Erasure> Due(IQueryable<Erasure> erasures, IQueryable<Job> jobs) =>
            erasures.Where(erasure =>
                erasure.FilesClearedAt == null
                && !jobs.Any(job => job.SubjectId == erasure.Id && (job.FinishedAt == null || job.FinishedAt > since))
            );

        await using PlatformDb all = database.OpenWithoutTenant();
        foreach (
            Erasure due in await Due(all.OfActiveTenants<Erasure>(), all.Jobs.IgnoreQueryFilters()).ToListAsync(cancellation)
        )
        {
            await using PlatformDb db = database.Open(due.TenantId);
            await using var transaction = await db.LockTenantAsync(cancellation);
            if (await Due(db.Erasures, db.Jobs).AnyAsync(erasure => erasure.Id == due.Id, cancellation))
            {
                db.Add(await JobForAsync(db, due, now, cancellation));
                await db.CommitAsync(signal, cancellation);
            }
        }
    }

    /// <summary>Newest first.</summary>
    public async Task<Paged<ErasureView>> ListAsync(Caller caller, int page, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManage());
        var paging = new Paging(await db.Erasures.CountAsync(cancellation), 10, page);
        List<ErasureView> views = [];
        foreach (
            Erasure erasure in await db
                .Erasures.OrderByDescending(each => each.At)
                .Skip(paging.Skipped)
                .Take(paging.Size)
                .ToListAsync(cancellation)
        )
        {
            views.Add(await ViewAsync(db, erasure, cancellation));
        }

        return new(views, paging);
    }

    // It takes its turn among the portfolio's imports, so that none reads a file while it is being replaced.
    private static async Task<Job> JobForAsync(PlatformDb db, Erasure erasure, DateTime now, CancellationToken cancellation) =>
        new()
        {
            Kind = JobKind.ClearFiles,
            SubjectId = erasure.Id,
            ChainId = erasure.PortfolioId,
            Stage = await db.NextStageAsync(erasure.PortfolioId, cancellation),
            CreatedAt = now,
        };

    private static async Task<ErasureView> ViewAsync(PlatformDb db, Erasure erasure, CancellationToken cancellation)
    {
        ILookup<bool, Upload> uploads = (
            await db
                .Uploads.Where(upload =>
                    upload.PortfolioId == erasure.PortfolioId
                    && upload.CreatedAt <= erasure.At
                    && (
                        upload.Kind == UploadKind.Readings
                        || upload.Kind == UploadKind.Attributes
                        || upload.Kind == UploadKind.ExternalForecast
                    )
                )
                .OrderBy(upload => upload.CreatedAt)
                .ToListAsync(cancellation)
        ).ToLookup(upload => erasure.UploadIds.Contains(upload.Id));
        return new ErasureView(
            erasure,
            (await db.GetAsync<Portfolio>(erasure.PortfolioId, cancellation)).Name,
            [.. uploads[true]],
            uploads[false].Count(),
            await db
                .ModelVersions.Where(model =>
                    model.PortfolioId == erasure.PortfolioId
                    && model.DataVersion >= erasure.FromVersion
                    && model.CreatedAt <= erasure.At
                    && model.PrunedAt == null
                )
                .OrderBy(model => model.Number)
                .ToListAsync(cancellation)
        );
    }
}
