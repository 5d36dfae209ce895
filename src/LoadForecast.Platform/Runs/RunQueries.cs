using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

public static class RunQueries
{
    public static IQueryable<RunEntry> EntriesOf(this PlatformDb db, Guid runId) =>
        db.RunEntries.Where(entry => entry.RunId == runId);

    public static IQueryable<MeterResult> ResultsOf(this PlatformDb db, Guid runId) =>
        db.EntriesOf(runId).Join(db.MeterResults, entry => entry.Id, result => result.EntryId, (_, result) => result);

    internal static IQueryable<Job> JobsOf(this PlatformDb db, Guid runId)
    {
        IQueryable<Guid> entries = db.EntriesOf(runId).Select(entry => entry.Id);
        return db.Jobs.Where(job => entries.Contains(job.SubjectId));
    }
}
