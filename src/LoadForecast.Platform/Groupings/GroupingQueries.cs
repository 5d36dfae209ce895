using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Groupings;

public static class GroupingQueries
{
    public static async Task<SavedGrouping> GetGroupingAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.Groupings.SingleOrDefaultAsync(grouping => grouping.Id == id, cancellation)
        ?? throw new NotFoundException("grouping");

    /// <summary>A named grouping as it is now. It may be changed or deleted later, so a run keeps a copy: see <see cref="Grouping.Save"/>.</summary>
    public static async Task<(SavedGrouping Saved, Grouping Grouping)> ReadGroupingAsync(
        this PlatformDb db,
        Guid portfolioId,
        Guid id,
        CancellationToken cancellation
    ) =>
        await db.GetGroupingAsync(id, cancellation) is { Name: not null } saved
        && saved.PortfolioId == portfolioId
        && await db.ContentOfAsync(id, cancellation) is { } content
            ? (saved, GroupingStudy.Load(content.Data).Grouping)
            : throw new NotFoundException("grouping");

    internal static Task<GroupingContent?> ContentOfAsync(this PlatformDb db, Guid groupingId, CancellationToken cancellation) =>
        db.GroupingContents.SingleOrDefaultAsync(content => content.GroupingId == groupingId, cancellation);
}
