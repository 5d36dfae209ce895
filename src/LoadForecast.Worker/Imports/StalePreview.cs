using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Imports;

/// <summary>Keeps an old file from replacing a newer one's readings, unless a preview has shown just that.</summary>
internal static class StalePreview
{
    /// <param name="imported">The files of readings that are in the portfolio.</param>
    public static async Task<bool> HidesAsync(Import import, ReadingsEffect effect, IEnumerable<UploadView> imported)
    {
        if (import.IsPreview || import.Upload.IsReplayed || effect.Revised == 0)
        {
            return false;
        }

        (Guid id, Guid jobId) = (import.Upload.Id, import.Run.Job.Id);
        List<JobKind> earlier = await import
            .Db.Jobs.Where(job => job.SubjectId == id && job.Id != jobId)
            .Select(job => job.Kind)
            .ToListAsync(import.Run.Cancellation);

        // Files that are confirmed together revise one another in the order in which they were sent.
        bool isOutOfOrder =
            earlier.Contains(JobKind.Import)
            || (earlier is not [] && imported.Any(view => view.Upload.CreatedAt > import.SentAt));
        return isOutOfOrder && (await import.Db.ReportAsync(id, import.Run.Cancellation))?.Effect != effect;
    }
}
