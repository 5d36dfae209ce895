using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

internal static class EntryJobs
{
    // How many shards there are to fit is known only after grouping, so that job adds them.
    private static readonly JobKind[] Stages = [JobKind.Group, JobKind.Join, JobKind.Score];

    /// <summary>Adds the jobs that the entry still needs. One that is trained is only scored.</summary>
    public static void Queue(this PlatformDb db, Run run, RunEntry entry) =>
        db.Jobs.AddRange((entry.TrainingSeconds is null ? Stages : [JobKind.Score]).Select(kind => entry.NewJob(run, kind)));

    /// <summary>Replaces the jobs of a failed or cancelled entry.</summary>
    public static async Task RestartAsync(this PlatformDb db, Run run, RunEntry entry, CancellationToken cancellation)
    {
        await db
            .Jobs.Where(job => job.SubjectId == entry.Id && (entry.TrainingSeconds == null || job.Kind == JobKind.Score))
            .ExecuteDeleteAsync(cancellation);
        db.Queue(run, entry);
    }
}
