using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>
/// Queues a programme's jobs, each in place of its earlier one: a job whose row is gone stops, and cannot write. They form one
/// chain, so the ranking comes first, then the selection, and then the events one at a time. Call these within a transaction.
/// </summary>
public static class ProgrammeJobs
{
    private const int RankingStage = 0;
    private const int SelectionStage = 1;
    private const int IdsPerQuery = 500;

    public static async Task QueueRankingAsync(this PlatformDb db, Guid programmeId, DateTime now, CancellationToken cancellation)
    {
        await db.ReplaceAsync(NewJob(JobKind.RankCandidates, programmeId, programmeId, RankingStage, now), cancellation);
        await db.QueueSelectionAsync(programmeId, now, cancellation);
    }

    public static Task QueueSelectionAsync(this PlatformDb db, Guid programmeId, DateTime now, CancellationToken cancellation) =>
        db.ReplaceAsync(NewJob(JobKind.SelectCustomers, programmeId, programmeId, SelectionStage, now), cancellation);

    public static async Task QueueEventsAsync(
        this PlatformDb db,
        IQueryable<ResponseEvent> events,
        DateTime now,
        CancellationToken cancellation
    )
    {
        await db.Jobs.Where(job => events.Any(called => called.Id == job.SubjectId)).ExecuteDeleteAsync(cancellation);
        var newestFirst = await events
            .OrderByDescending(called => called.Start)
            .Select(called => new { called.Id, called.ProgrammeId })
            .ToListAsync(cancellation);
        db.Jobs.AddRange(
            newestFirst.Select(
                (called, turn) => NewJob(JobKind.MeasureEvent, called.Id, called.ProgrammeId, SelectionStage + 1 + turn, now)
            )
        );
    }

    /// <summary>Queues the events whose inputs a new data version has changed, and notes that the results of the others still hold.</summary>
    /// <param name="inputs">In that version. Null if it has no readings.</param>
    public static async Task QueueChangedEventsAsync(
        this PlatformDb db,
        DataVersion data,
        EventInputs? inputs,
        DateTime now,
        CancellationToken cancellation
    )
    {
        IQueryable<ResponseEvent> behind = db.ResponseEvents.Where(called =>
            called.PortfolioId == data.PortfolioId && called.DataVersion != data.Number
        );

        // A job that has not ended may be reading a version in between.
        var settled = await behind
            .Where(called =>
                called.Inputs != null && !db.Jobs.Any(job => job.SubjectId == called.Id && job.State != JobState.Succeeded)
            )
            .Select(called => new { called.Id, called.Inputs })
            .ToListAsync(cancellation);
        foreach (
            Guid[] same in settled
                .Where(called => called.Inputs == inputs?.Of(called.Id))
                .Select(called => called.Id)
                .Chunk(IdsPerQuery)
        )
        {
            await behind
                .Where(called => same.Contains(called.Id))
                .ExecuteUpdateAsync(set => set.SetProperty(called => called.DataVersion, data.Number), cancellation);
        }

        await db.QueueEventsAsync(behind, now, cancellation);
    }

    /// <summary>Those whose baselines an event at this time bears on: the later ones, and any whose adjustment may reach it.</summary>
    public static IQueryable<ResponseEvent> EventsAffectedBy(this PlatformDb db, Guid portfolioId, DateTime start)
    {
        DateTime from = start.AddDays(-1);
        return db.ResponseEvents.Where(called => called.PortfolioId == portfolioId && called.End > from);
    }

    private static async Task ReplaceAsync(this PlatformDb db, Job job, CancellationToken cancellation)
    {
        await db.Jobs.Where(old => old.SubjectId == job.SubjectId && old.Kind == job.Kind).ExecuteDeleteAsync(cancellation);
        db.Jobs.Add(job);
    }

    private static Job NewJob(JobKind kind, Guid subjectId, Guid programmeId, int stage, DateTime now) =>
        new()
        {
            Kind = kind,
            SubjectId = subjectId,
            ChainId = programmeId,
            Stage = stage,
            CreatedAt = now,
        };
}
