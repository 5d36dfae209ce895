using LoadForecast.Core.Phasors;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Phasors;

public sealed record RecordingView(Recording Recording, Job Job);

internal static class RecordingQueries
{
    /// <summary>Newest first.</summary>
    public static IQueryable<RecordingView> Views(this PlatformDb db, IQueryable<Recording> recordings) =>
        from recording in recordings
        join job in db.Jobs on recording.Id equals job.SubjectId
        orderby recording.CreatedAt descending, recording.Id
        select new RecordingView(recording, job);

    public static async Task<RecordingReport?> ReportOfAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.BlockOfAsync(id, RecordingBlock.Report, cancellation) is { } data ? RecordingReport.Load(data) : null;

    public static Task<byte[]?> BlockOfAsync(this PlatformDb db, Guid id, int channel, CancellationToken cancellation) =>
        db
            .RecordingBlocks.Where(block => block.RecordingId == id && block.Channel == channel)
            .Select(block => block.Data)
            .SingleOrDefaultAsync(cancellation);
}
