using LoadForecast.Core.Time;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Readings;

/// <summary>
/// Puts a month's segments together into one block for each bundle, and removes what nothing can read any more: the segments of
/// imports that failed, and the layers of undone versions that no run, model, grouping or ranking rests on.
/// </summary>
public static class Compaction
{
    // A month that is still filling is rewritten about once a week.
    private const int MostSegments = 7;

    /// <summary>Adds a job to what the context will save, if there is work for one.</summary>
    /// <param name="versionAt">When the portfolio's latest version was made. Jobs that began before that may be reading an undone one.</param>
    public static async Task QueueIfDueAsync(PlatformDb db, Guid portfolioId, DateTime versionAt)
    {
        if (
            !await db.Jobs.Open().AnyAsync(job => job.SubjectId == portfolioId && job.Kind == JobKind.Compact)
            && await DueAsync(db, portfolioId, versionAt, default) is { Months: [_, ..] }
        )
        {
            db.Jobs.Add(
                new Job
                {
                    Kind = JobKind.Compact,
                    SubjectId = portfolioId,
                    ChainId = Ids.New(),
                    Stage = 0,
                    CreatedAt = versionAt,
                }
            );
        }
    }

    public static async Task<DueCompaction> DueAsync(
        PlatformDb db,
        Guid portfolioId,
        DateTime versionAt,
        CancellationToken cancellation
    )
    {
        int[] unneeded = await UnneededAsync(db, portfolioId, versionAt, cancellation);
        (int firstUnneeded, int lastUnneeded) = unneeded is [] ? (int.MaxValue, 0) : (unneeded.Min(), unneeded.Max());
        IQueryable<Segment> segments = db.Segments.Where(segment => segment.PortfolioId == portfolioId);
        int latest = await segments.MaxAsync(segment => (int?)segment.Month, cancellation) ?? 0;
        var months = await segments
            .GroupBy(segment => new { segment.Bundle, segment.Month })
            .Where(month => month.Count() > (month.Key.Month == latest ? MostSegments : 1))
            .Select(month => month.Key)
            .Union(
                Abandoned(db, segments)
                    .Select(segment => new { segment.Bundle, segment.Month })
                    .Union(
                        segments
                            .Where(segment => segment.FirstVersion <= lastUnneeded && segment.LastVersion >= firstUnneeded)
                            .Select(segment => new { segment.Bundle, segment.Month })
                    )
            )
            .ToListAsync(cancellation);
        return new DueCompaction([.. months.Select(month => new BundleMonth(month.Bundle, month.Month))], unneeded);
    }

    /// <summary>Returns what replaces a month's segments by one block. Those of an import that is under way stay as they are.</summary>
    public static async Task<Func<PlatformDb, Task>> PrepareAsync(
        PlatformDb db,
        Guid portfolioId,
        BundleMonth month,
        int[] unneeded,
        CancellationToken cancellation
    )
    {
        IQueryable<Segment> all = db.Segments.Where(segment =>
            segment.PortfolioId == portfolioId && segment.Bundle == month.Bundle && segment.Month == month.Month
        );
        List<Guid> spent = await Abandoned(db, all).Select(segment => segment.Id).ToListAsync(cancellation);
        List<Segment> committed = await all.AsNoTracking()
            .Where(segment =>
                segment.JobId == null
                || db.DataVersions.Any(version =>
                    version.PortfolioId == portfolioId && version.JobId == segment.JobId && version.Attempt == segment.Attempt
                )
            )
            .ToListAsync(cancellation);
        spent.AddRange(committed.Select(segment => segment.Id));
        Layer[] kept =
        [
            .. committed.SelectMany(segment => Layer.Decode(segment.Data)).Where(layer => !unneeded.Contains(layer.Version)),
        ];
        Segment[] block = kept is [] ? [] : [Segment.Of(portfolioId, kept, new UtcMonth(month.Month), stagedBy: null)];
        return async staged =>
        {
            await staged.Segments.Where(segment => spent.Contains(segment.Id)).ExecuteDeleteAsync(cancellation);
            staged.Segments.AddRange(block);
        };
    }

    /// <summary>Notes that the layers are gone, and forgets the meters that only failed imports have named.</summary>
    public static async Task FinishAsync(PlatformDb db, Guid portfolioId, int[] removed)
    {
        await db
            .DataVersions.Where(version => version.PortfolioId == portfolioId && removed.Contains(version.Number))
            .ExecuteUpdateAsync(set => set.SetProperty(version => version.IsRemoved, true));
        await db
            .RosterEntries.Where(entry => entry.PortfolioId == portfolioId && !db.Jobs.Open().Any(job => job.Id == entry.JobId))
            .Where(entry =>
                !db.DataVersions.Any(version =>
                    version.PortfolioId == portfolioId && version.JobId == entry.JobId && version.Attempt == entry.Attempt
                )
            )
            .ExecuteDeleteAsync();
    }

    private static IQueryable<Segment> Abandoned(PlatformDb db, IQueryable<Segment> segments) =>
        segments
            .Where(segment => segment.JobId != null && !db.Jobs.Open().Any(job => job.Id == segment.JobId))
            .Where(segment =>
                !db.DataVersions.Any(version =>
                    version.PortfolioId == segment.PortfolioId
                    && version.JobId == segment.JobId
                    && version.Attempt == segment.Attempt
                )
            );

    private static async Task<int[]> UnneededAsync(
        PlatformDb db,
        Guid portfolioId,
        DateTime versionAt,
        CancellationToken cancellation
    )
    {
        List<DataVersion> undone = await db
            .DataVersions.AsNoTracking()
            .Where(version => version.PortfolioId == portfolioId && version.UndoneBy != null && !version.IsRemoved)
            .ToListAsync(cancellation);
        if (
            undone is []
            || await PortfolioJobs
                .Of(db, portfolioId)
                .Open()
                .AnyAsync(job => job.Kind != JobKind.Compact && job.StartedAt < versionAt, cancellation)
        )
        {
            return [];
        }

        List<int> used = await db
            .Runs.Where(run => run.PortfolioId == portfolioId)
            .Select(run => run.DataVersion)
            .Union(
                db.ModelVersions.Where(model => model.PortfolioId == portfolioId && model.PrunedAt == null)
                    .Select(model => model.DataVersion)
            )
            .Union(db.Refits.Open().Where(refit => refit.PortfolioId == portfolioId).Select(refit => refit.DataVersion))
            .Union(db.Groupings.Where(grouping => grouping.PortfolioId == portfolioId).Select(grouping => grouping.DataVersion))
            .Union(
                db.Rankings.Where(ranking =>
                        db.Programmes.Any(programme =>
                            programme.Id == ranking.ProgrammeId && programme.PortfolioId == portfolioId
                        )
                    )
                    .Select(ranking => ranking.DataVersion)
            )
            .ToListAsync(cancellation);

        // An undo that came after the job was queued has no say yet, since its summary has not ended.
        int summarised = await db
            .PortfolioSummaries.Where(summary => summary.PortfolioId == portfolioId)
            .MaxAsync(summary => (int?)summary.DataVersion, cancellation)
            ?? int.MaxValue;
        return
        [
            .. undone
                .Where(version =>
                    version.UndoneBy <= summarised
                    && !used.Exists(number => number >= version.Number && number < version.UndoneBy)
                )
                .Select(version => version.Number),
        ];
    }
}

public readonly record struct BundleMonth(int Bundle, int Month);

/// <param name="Unneeded">The versions whose layers can go.</param>
public sealed record DueCompaction(BundleMonth[] Months, int[] Unneeded);
