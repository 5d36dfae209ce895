using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

internal static class EntryJobs
{
    // How many shards there are to fit is known only after grouping, so that job adds them.
    private static readonly JobKind[] Stages = [JobKind.Group, JobKind.Join];

    /// <summary>Adds the jobs that the entry still needs. Its first fit is in the registry once trained, but its refits go with their jobs.</summary>
    public static void Queue(this PlatformDb db, Run run, RunEntry entry)
    {
        db.Jobs.AddRange(
            from round in Enumerable.Range(0, run.Schedule.Fits)
            where round > 0 || entry.TrainingSeconds is null
            from kind in Stages
            select entry.NewJob(run, kind, round)
        );
        db.Jobs.Add(entry.NewJob(run, JobKind.Score));
    }

    /// <summary>Replaces the jobs of a failed or cancelled entry.</summary>
    public static async Task RestartAsync(this PlatformDb db, Run run, RunEntry entry, CancellationToken cancellation)
    {
        await db
            .Jobs.Where(job =>
                job.SubjectId == entry.Id && (entry.TrainingSeconds == null || job.Round > 0 || job.Kind == JobKind.Score)
            )
            .ExecuteDeleteAsync(cancellation);
        db.Queue(run, entry);
    }
}
