using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>The states that <see cref="EventView"/> tells of one event, as queries.</summary>
internal static class EventStates
{
    /// <summary>Those whose measuring failed, so that any result they have may be wrong.</summary>
    public static IQueryable<ResponseEvent> Stuck(this IQueryable<ResponseEvent> events, PlatformDb db) =>
        events.Where(called =>
            db.Jobs.Any(job => job.SubjectId == called.Id && (job.State == JobState.Failed || job.State == JobState.Cancelled))
        );

    /// <summary>Those that are being measured, or will be if the latest data bears on them.</summary>
    public static IQueryable<ResponseEvent> Pending(this IQueryable<ResponseEvent> events, PlatformDb db)
    {
        IQueryable<Job> open = db.Jobs.Open();
        IQueryable<ResponseEvent> behind = events.Behind(db);
        return events.Where(called => open.Any(job => job.SubjectId == called.Id) || behind.Any(same => same.Id == called.Id));
    }

    /// <summary>Those that wait for a look at the latest data, which nothing is taking.</summary>
    public static IQueryable<ResponseEvent> Overdue(this IQueryable<ResponseEvent> events, PlatformDb db)
    {
        IQueryable<Job> open = db.Jobs.Open();
        return events
            .Behind(db)
            .Where(called =>
                !open.Any(job => db.DataVersions.Any(data => data.Id == job.SubjectId && data.PortfolioId == called.PortfolioId))
            );
    }

    private static IQueryable<ResponseEvent> Behind(this IQueryable<ResponseEvent> events, PlatformDb db) =>
        events.Where(called =>
            db.DataVersions.Any(data => data.PortfolioId == called.PortfolioId && data.Number > called.DataVersion)
            && !db.Jobs.Any(job => job.SubjectId == called.Id && job.State != JobState.Succeeded)
        );
}
