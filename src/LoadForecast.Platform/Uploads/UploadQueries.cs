using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Uploads;

internal static class UploadQueries
{
    /// <summary>Newest first.</summary>
    public static IQueryable<UploadView> Views(this PlatformDb db, IQueryable<Upload> uploads) =>
        from upload in uploads
        join job in db.Jobs on upload.JobId equals job.Id
        orderby upload.CreatedAt descending, job.Stage descending
        select new UploadView(
            upload,
            job,
            db.DataVersions.Any(version => version.UploadId == upload.Id && version.UndoneBy == null)
        );

    public static async Task<UploadView> ViewAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.Views(db.Uploads.Where(upload => upload.Id == id)).SingleOrDefaultAsync(cancellation)
        ?? throw new NotFoundException("upload");

    /// <summary>The stage that puts an import after all the portfolio's others.</summary>
    public static async Task<int> NextStageAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        1 + await db.Jobs.Where(job => job.ChainId == portfolioId).MaxAsync(job => (int?)job.Stage, cancellation) ?? 0;

    /// <summary>Saves a change that another request may have made first.</summary>
    public static async Task SaveOnceAsync(this PlatformDb db, JobSignal signal)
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
