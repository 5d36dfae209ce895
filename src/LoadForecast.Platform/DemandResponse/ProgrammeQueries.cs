using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

public static class ProgrammeQueries
{
    public static Task<ProgrammeRanking?> RankingOfAsync(this PlatformDb db, Guid programmeId, CancellationToken cancellation) =>
        db.Rankings.SingleOrDefaultAsync(ranking => ranking.ProgrammeId == programmeId, cancellation);

    /// <summary>The latest data version, which must have readings.</summary>
    public static async Task<DataVersion> LatestReadingsAsync(
        this PlatformDb db,
        Guid portfolioId,
        CancellationToken cancellation
    ) =>
        await db.LatestVersionAsync(portfolioId, cancellation) is { FirstDay: not null, LastDay: not null } data
            ? data
            : throw new InputException("This portfolio has no readings. Ask an analyst to upload some first.");

    /// <summary>The events of all the portfolio's programmes.</summary>
    public static async Task<EventSpan[]> EventSpansAsync(
        this PlatformDb db,
        Guid portfolioId,
        TimeGrid grid,
        CancellationToken cancellation
    )
    {
        var times = await db
            .ResponseEvents.Where(called => called.PortfolioId == portfolioId)
            .Select(called => new { called.Start, called.End })
            .ToListAsync(cancellation);
        return
        [
            .. times.Select(time =>
                new EventTime(Instant.FromDateTimeUtc(time.Start), Instant.FromDateTimeUtc(time.End)).On(grid)
            ),
        ];
    }

    /// <summary>Those of any of the portfolio's programmes that share some time with one, itself included.</summary>
    public static IQueryable<ResponseEvent> EventsDuring(this PlatformDb db, ResponseEvent called) =>
        db.ResponseEvents.Where(other =>
            other.PortfolioId == called.PortfolioId && other.Start < called.End && called.Start < other.End
        );

    public static async Task<ResponseEvent> GetEventAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.ResponseEvents.SingleOrDefaultAsync(called => called.Id == id, cancellation)
        ?? throw new NotFoundException("event");
}
