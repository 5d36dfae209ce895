using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

public static class RunQueries
{
    public static IQueryable<RunEntry> EntriesOf(this PlatformDb db, Guid runId) =>
        db.RunEntries.Where(entry => entry.RunId == runId);

    public static IQueryable<MeterResult> ResultsOf(this PlatformDb db, Guid runId) =>
        db.EntriesOf(runId).Join(db.MeterResults, entry => entry.Id, result => result.EntryId, (_, result) => result);

    public static IQueryable<Job> JobsOf(this PlatformDb db, Guid runId)
    {
        IQueryable<Guid> entries = db.EntriesOf(runId).Select(entry => entry.Id);
        return db.Jobs.Where(job => entries.Contains(job.SubjectId));
    }

    /// <summary>With the versions that it fitted. None of those serves: a champion is always a refit.</summary>
    public static async Task DeleteRunAsync(this PlatformDb db, Run run, CancellationToken cancellation)
    {
        IQueryable<Guid> entries = db.EntriesOf(run.Id).Select(entry => entry.Id);
        IQueryable<ModelVersion> models = db.ModelVersions.Where(version => entries.Any(entry => entry == version.EntryId));
        await db
            .FileChunks.Where(chunk => models.Select(version => version.Id).Concat(entries).Contains(chunk.FileId))
            .ExecuteDeleteAsync(cancellation);
        await db.DeleteFileAsync(run.Id, cancellation);
        await models.ExecuteDeleteAsync(cancellation);
        await db.DeleteFilesAsync(db.JobsOf(run.Id), cancellation);
        await db.JobsOf(run.Id).ExecuteDeleteAsync(cancellation);
        db.Runs.Remove(run);
    }
}
