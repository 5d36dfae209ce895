using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Outlooks;

public static class OutlookQueries
{
    public static async Task<IssuedOutlook> GetOutlookAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.Outlooks.SingleOrDefaultAsync(outlook => outlook.Id == id, cancellation)
        ?? throw new NotFoundException("outlook");

    /// <summary>Null until it is made.</summary>
    public static async Task<Outlook?> ReadOutlookAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db
            .OutlookContents.Where(content => content.OutlookId == id)
            .Select(content => content.Data)
            .SingleOrDefaultAsync(cancellation)
            is { } data
            ? Outlook.Load(data)
            : null;

    /// <summary>The latest version, which must have readings.</summary>
    public static async Task<DataVersion> ReadingsForOutlookAsync(
        this PlatformDb db,
        Guid portfolioId,
        CancellationToken cancellation
    ) =>
        await db.LatestVersionAsync(portfolioId, cancellation) is { FirstDay: not null, LastDay: not null } data
            ? data
            : throw new InputException("This portfolio has no readings to make an outlook from. Upload some first.");

    /// <summary>With their attributes, and without readings.</summary>
    public static Meter[] Customers(this MeterBook book) => [.. book.Roster.Ids.Select(book.Describe), .. book.Unread];

    /// <summary>Those with a month that has ended since they were scored, or whose readings have changed since.</summary>
    /// <param name="lastDay">Of the readings.</param>
    public static async Task<IssuedOutlook[]> OutlooksToScoreAsync(
        this PlatformDb db,
        Guid portfolioId,
        DateOnly? lastDay,
        CancellationToken cancellation
    )
    {
        var made = await db
            .Outlooks.Where(outlook => outlook.PortfolioId == portfolioId && outlook.DataVersion != null)
            .Select(outlook => new
            {
                Outlook = outlook,
                ChangedFrom = db
                    .DataVersions.Where(version => version.PortfolioId == portfolioId && version.Number > outlook.ScoredVersion)
                    .Min(version => version.ChangedFrom),
            })
            .ToListAsync(cancellation);
        return
        [
            .. from each in made
            let ended = each.Outlook.MonthsEndedBy(lastDay)
            where ended != each.Outlook.ScoredMonths || (ended > 0 && each.ChangedFrom < each.Outlook.FirstDay.AddMonths(ended))
            select each.Outlook,
        ];
    }

    /// <summary>Scoring reads the whole history, so it is queued only when a month is due, and not for each day's upload.</summary>
    public static async Task QueueOutlookScoringAsync(this PlatformDb db, Guid portfolioId, DateOnly? lastDay, DateTime now)
    {
        if (
            await db.OutlooksToScoreAsync(portfolioId, lastDay, CancellationToken.None) is not []
            && !await db.Jobs.AnyAsync(job =>
                job.SubjectId == portfolioId && job.Kind == JobKind.ScoreOutlooks && job.State == JobState.Queued
            )
        )
        {
            db.Jobs.Add(
                new Job
                {
                    Kind = JobKind.ScoreOutlooks,
                    SubjectId = portfolioId,
                    ChainId = Ids.New(),
                    Stage = 0,
                    YieldsTo = portfolioId,
                    CreatedAt = now,
                }
            );
        }
    }

    internal static IQueryable<HedgeBlock> HedgesOf(this PlatformDb db, Guid portfolioId) =>
        db
            .Hedges.Where(block => block.PortfolioId == portfolioId)
            .OrderBy(block => block.FirstDay)
            .ThenBy(block => block.CreatedAt);

    internal static InputException NotMade() => new("This outlook has not been made. Wait for it, or look at why it failed.");
}
