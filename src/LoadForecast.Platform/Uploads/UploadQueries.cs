using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Uploads;

public static class UploadQueries
{
    /// <summary>Newest first.</summary>
    internal static IQueryable<UploadView> Views(this PlatformDb db, IQueryable<Upload> uploads) =>
        from upload in uploads
        join job in db.Jobs on upload.JobId equals job.Id
        orderby upload.CreatedAt descending, job.Stage descending
        select new UploadView(
            upload,
            job,
            db.DataVersions.Any(version => version.UploadId == upload.Id && version.UndoneBy == null)
                || db.MarketBlocks.Any(block => block.UploadId == upload.Id)
        );

    internal static async Task<UploadView> ViewAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.Views(db.Uploads.Where(upload => upload.Id == id)).SingleOrDefaultAsync(cancellation)
        ?? throw new NotFoundException("upload");

    /// <summary>A portfolio's uploads of one kind, in the order of their latest jobs.</summary>
    public static async Task<UploadView[]> UploadsOfAsync(
        this PlatformDb db,
        Guid portfolioId,
        UploadKind kind,
        CancellationToken cancellation
    )
    {
        IQueryable<Upload> uploads = db.Uploads.Where(upload => upload.PortfolioId == portfolioId && upload.Kind == kind);
        List<UploadView> views = await db.Views(uploads).ToListAsync(cancellation);
        return [.. views.OrderBy(view => view.Job.Stage)];
    }

    /// <summary>Null until the upload has been read, and once a meter that it names has been erased.</summary>
    public static async Task<PreviewReport?> ReportAsync(this PlatformDb db, Guid uploadId, CancellationToken cancellation) =>
        await db.UploadPreviews.AsNoTracking().SingleOrDefaultAsync(preview => preview.UploadId == uploadId, cancellation)
            is { } stored
            ? PreviewReport.Load(stored.Data)
            : null;

    /// <summary>Null for an upload that was imported without confirmation.</summary>
    public static Task<Job?> PreviewJobAsync(this PlatformDb db, Guid uploadId, CancellationToken cancellation) =>
        db.Jobs.AsNoTracking().FirstOrDefaultAsync(job => job.SubjectId == uploadId && job.Kind == JobKind.Preview, cancellation);

    /// <summary>The stage that puts an import after all the portfolio's others.</summary>
    internal static async Task<int> NextStageAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        1 + await db.Jobs.Where(job => job.ChainId == portfolioId).MaxAsync(job => (int?)job.Stage, cancellation) ?? 0;

    /// <summary>Saves a change that another request may have made first.</summary>
    internal static async Task SaveOnceAsync(this PlatformDb db, JobSignal signal)
    {
        try
        {
            await db.SaveChangesAsync(CancellationToken.None);
            signal.Raise();
        }
        catch (DbUpdateException cause) when (!cause.IsOutage())
        {
            throw new InputException(
                "Someone else changed this portfolio's data at the same moment. Reload the page, and try again.",
                cause
            );
        }
    }
}
