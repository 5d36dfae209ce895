using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Jobs;

/// <summary>One part that a job asks for.</summary>
/// <param name="IsNeural">As <see cref="Job.IsNeural"/>.</param>
public readonly record struct Part(int Number, bool IsNeural = false);

/// <summary>Keeps a job's row in step with those of its parts.</summary>
internal static class JobParts
{
    public static IQueryable<Job> PartsOf(this PlatformDb db, Guid leadId) =>
        db.WithStaged<Job>().Where(part => part.LeadId == leadId);

    public static Job NewPart(Job lead, int pass, Part part) =>
        new()
        {
            Kind = lead.Kind,
            SubjectId = lead.Id,
            ChainId = lead.Id,
            Stage = 0,
            LeadId = lead.Id,
            Pass = pass,
            Shard = part.Number,
            IsNeural = part.IsNeural,
            CreatedAt = lead.CreatedAt,
        };

    /// <summary>Passes the parts' progress, and a network's losses, on to the row that pages read.</summary>
    public static async Task ReportAsync(PlatformDb db, Guid leadId, byte[]? curve)
    {
        double done = await db.PartsOf(leadId).AverageAsync(part => (double?)part.Progress) ?? 0;
        await Awaiting(db, leadId)
            .ExecuteUpdateAsync(set =>
            {
                set.SetProperty(lead => lead.Progress, lead => (lead.Pass - 1 + done) / lead.Passes);
                if (curve is not null)
                {
                    set.SetProperty(lead => lead.Curve, curve);
                }
            });
    }

    /// <summary>Queues the job again once its last part has succeeded. Call it under the tenant's lock.</summary>
    public static async Task GoOnAsync(PlatformDb db, Guid leadId)
    {
        await ReportAsync(db, leadId, curve: null);
        if (!await db.PartsOf(leadId).Open().AnyAsync())
        {
            await db.PartsOf(leadId).ExecuteDeleteAsync();
            await Awaiting(db, leadId)
                .ExecuteUpdateAsync(set =>
                    set.SetProperty(lead => lead.State, JobState.Queued)
                        .SetProperty(lead => lead.AwaitsParts, false)
                        .SetProperty(lead => lead.PublishedAt, (DateTime?)null)
                );
        }
    }

    /// <summary>Deletes the parts and the notes of the jobs that have ended, were cancelled or are gone. A part that is running then stops.</summary>
    public static async Task SweepAsync(PlatformDb db, CancellationToken cancellation)
    {
        IQueryable<Job> jobs = db.Jobs.IgnoreQueryFilters();
        IQueryable<Job> open = jobs.Open();
        IQueryable<Job> parts = jobs.Where(part => part.LeadId != null && !open.Any(lead => lead.Id == part.LeadId));

        // Looking first spares the write lock.
        if (await parts.AnyAsync(cancellation))
        {
            await parts.ExecuteDeleteAsync(cancellation);
        }

        IQueryable<JobNote> notes = db.JobNotes.IgnoreQueryFilters();
        if (
            await notes
                .Select(note => note.JobId)
                .Distinct()
                .Where(id => !open.Any(job => job.Id == id))
                .Select(id => (Guid?)id)
                .FirstOrDefaultAsync(cancellation) is
            { } ended
        )
        {
            // A few at a time, as the dispatcher that does this has jobs to send.
            const int AtOnce = 200;
            await notes
                .Where(note => note.JobId == ended && !open.Any(job => job.Id == ended))
                .OrderBy(note => note.Name)
                .Take(AtOnce)
                .ExecuteDeleteAsync(cancellation);
        }
    }

    private static IQueryable<Job> Awaiting(PlatformDb db, Guid leadId) =>
        db.Jobs.Where(lead => lead.Id == leadId && lead.State == JobState.Running && lead.AwaitsParts);
}
