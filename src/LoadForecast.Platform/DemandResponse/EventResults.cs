using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <param name="IsStale">Whether the portfolio's data has changed since it was measured.</param>
public sealed record EventView(ResponseEvent Event, Job? Job, EventReport? Report, bool IsStale);

public sealed record CustomerOutcomes(string MeterId, IReadOnlyList<MeterOutcome> Outcomes)
{
    public MeterOutcome? By(string method) => Outcomes.FirstOrDefault(outcome => outcome.Method == method);
}

public sealed class EventResults(Database database)
{
    public const int PageSize = 25;

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<EventView>> ListAsync(Caller caller, Guid programmeId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewsAsync(db, programmeId, db.ResponseEvents, cancellation);
    }

    public async Task<EventView> GetAsync(Caller caller, Guid programmeId, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewsAsync(db, programmeId, db.ResponseEvents.Where(called => called.Id == id), cancellation) is [var view]
            ? view
            : throw new NotFoundException("event");
    }

    /// <summary>An event's customers, the largest reduction by the programme's method first.</summary>
    public async Task<Paged<CustomerOutcomes>> CustomersAsync(Caller caller, Guid id, int page, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<Participation> parts = db.Participations.Where(part => part.EventId == id);
        var paging = new Paging(await parts.CountAsync(cancellation), PageSize, page);
        List<Participation> shown = await parts
            .OrderByDescending(part => part.ReductionKw ?? double.MinValue)
            .ThenBy(part => part.MeterId)
            .Skip(paging.Skipped)
            .Take(PageSize)
            .ToListAsync(cancellation);
        return new Paged<CustomerOutcomes>([.. shown.Select(part => new CustomerOutcomes(part.MeterId, part.Read()))], paging);
    }

    public async Task<CustomerOutcomes> CustomerAsync(Caller caller, Guid id, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return
            await db.Participations.SingleOrDefaultAsync(part => part.EventId == id && part.MeterId == meterId, cancellation)
                is { } found
            ? new CustomerOutcomes(meterId, found.Read())
            : throw new NotFoundException("customer");
    }

    private static async Task<EventView[]> ViewsAsync(
        PlatformDb db,
        Guid programmeId,
        IQueryable<ResponseEvent> events,
        CancellationToken cancellation
    )
    {
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        int? latest = (await db.LatestVersionAsync(programme.PortfolioId, cancellation))?.Number;
        var rows = await events
            .Where(called => called.ProgrammeId == programmeId)
            .OrderByDescending(called => called.Start)
            .Select(called => new { called, job = db.Jobs.FirstOrDefault(job => job.SubjectId == called.Id) })
            .ToListAsync(cancellation);
        return
        [
            .. rows.Select(row => new EventView(
                row.called,
                row.job,
                row.called.Report is { } report ? EventReport.Load(report) : null,
                IsStale: row.job?.IsOpen != true && row.called.DataVersion != latest
            )),
        ];
    }
}
