using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Imports;

/// <summary>Keeps an old file from replacing a newer one's readings, unless a preview has shown just that.</summary>
internal static class StalePreview
{
    /// <param name="imported">The files of readings that are in the portfolio.</param>
    public static async Task<bool> HidesAsync(PassRun run, Upload upload, ReadingsEffect effect, IEnumerable<UploadView> imported)
    {
        if (run.Job.Kind == JobKind.Preview || upload.IsReplayed || effect.Revised == 0)
        {
            return false;
        }

        Guid id = upload.Id;
        Guid jobId = run.Job.Id;
        List<JobKind> earlier = await run
            .Db.Jobs.Where(job => job.SubjectId == id && job.Id != jobId)
            .Select(job => job.Kind)
            .ToListAsync(run.Cancellation);

        // Files that are confirmed together revise one another in the order in which they were sent.
        bool isOutOfOrder =
            earlier.Contains(JobKind.Import)
            || (earlier is not [] && imported.Any(view => view.Upload.CreatedAt > upload.CreatedAt));
        return isOutOfOrder && (await run.Db.ReportAsync(id, run.Cancellation))?.Effect != effect;
    }
}
