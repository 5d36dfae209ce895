using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

public enum ResultOrder
{
    LargestError,
    LargestPercentError,
    LargestGain,
    SmallestGain,
    Id,
}

/// <param name="EntryId">The entry whose scores decide the order.</param>
/// <param name="Search">Part of an id, in any case.</param>
/// <param name="Page">From 1. One beyond either end gives the nearest.</param>
public sealed record ResultQuery(Guid EntryId, string Search, ResultOrder Order, int Page, int PageSize);

/// <summary>Every scored entry's result on one meter, by the entry's id.</summary>
public sealed record MeterResults(string Id, IReadOnlyDictionary<Guid, MeterResult> ByEntry);

/// <summary>A run's results meter by meter, a page at a time.</summary>
public sealed class RunMeters(Database database)
{
    public async Task<Paged<MeterResults>> FindAsync(Caller caller, Guid runId, ResultQuery query, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        string key = query.Search.Trim().ToUpperInvariant();
        IQueryable<MeterResult> found = db.ResultsOf(runId)
            .Where(result => result.EntryId == query.EntryId && result.SearchKey.Contains(key));
        var paging = new Paging(await found.CountAsync(cancellation), query.PageSize, query.Page);
        List<string> ids = await Sorted(found, query.Order)
            .ThenBy(result => result.MeterId)
            .Skip(paging.Skipped)
            .Take(paging.Size)
            .Select(result => result.MeterId)
            .ToListAsync(cancellation);
        ILookup<string, MeterResult> results = (
            await db.ResultsOf(runId).Where(result => ids.Contains(result.MeterId)).ToListAsync(cancellation)
        ).ToLookup(result => result.MeterId);
        return new([.. ids.Select(id => new MeterResults(id, results[id].ToDictionary(result => result.EntryId)))], paging);
    }

    // The databases differ on where nulls go, so undefined scores are put last by hand.
    private static IOrderedQueryable<MeterResult> Sorted(IQueryable<MeterResult> results, ResultOrder order) =>
        order switch
        {
            ResultOrder.LargestError => results.OrderByDescending(result => result.Rmse),
            ResultOrder.LargestPercentError => results
                .OrderBy(result => result.Wape == null)
                .ThenByDescending(result => result.Wape),
            ResultOrder.LargestGain => results.OrderBy(result => result.Skill == null).ThenByDescending(result => result.Skill),
            ResultOrder.SmallestGain => results.OrderBy(result => result.Skill == null).ThenBy(result => result.Skill),
            _ => results.OrderBy(result => result.SearchKey),
        };
}
