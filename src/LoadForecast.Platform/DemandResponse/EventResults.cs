using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <param name="IsStale">Whether its result is not known to hold for the portfolio's latest data, and no job is measuring it.</param>
/// <param name="IsDataNew">Whether that data is still being looked at, after which it is measured again if need be.</param>
/// <param name="Revisions">How many earlier results it has.</param>
public sealed record EventView(ResponseEvent Event, Job? Job, EventReport? Report, bool IsStale, bool IsDataNew, int Revisions)
{
    /// <summary>Whether its result may change without anyone's doing more.</summary>
    public bool IsPending => Job?.IsOpen == true || (IsStale && (IsDataNew || !HasFailed));

    /// <summary>Whether its result, if it has one, may be wrong until someone has it measured again.</summary>
    public bool IsStuck => !IsPending && HasFailed;

    /// <summary>How many of its customers its total covers.</summary>
    public int Measured => Report?.By().Meters ?? 0;

    private bool HasFailed => Job?.State is JobState.Failed or JobState.Cancelled;
}

/// <summary>Of all a portfolio's events. It differs whenever one of their results may have changed.</summary>
public sealed record EventProgress(bool IsMeasuring, int Events, int? DataVersion, DateTime? LastQueuedAt);

/// <param name="Called">In order.</param>
/// <param name="AlsoCalled">How many of them each other programme called at the same time, by its name.</param>
public sealed record EventDetails(
    EventView View,
    IReadOnlyList<string> Called,
    IReadOnlyList<(string Programme, int Customers)> AlsoCalled
)
{
    public Stamp Stamp => View.Event.StampWith(Called);
}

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

    public async Task<EventProgress> ProgressAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<ResponseEvent> events = db.ResponseEvents.Where(called => called.PortfolioId == portfolioId);

        // Read first, so that what comes meanwhile shows as a difference the next time.
        int? version = (await db.LatestVersionAsync(portfolioId, cancellation))?.Number;
        DateTime? lastQueuedAt = await db
            .Jobs.Where(job => events.Any(called => called.Id == job.SubjectId))
            .MaxAsync(job => (DateTime?)job.CreatedAt, cancellation);
        return new EventProgress(
            await events.Pending(db).AnyAsync(cancellation),
            await events.CountAsync(cancellation),
            version,
            lastQueuedAt
        );
    }

    public async Task<EventDetails> DetailsAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        EventView view = await GetAsync(caller, (await db.GetEventAsync(id, cancellation)).ProgrammeId, id, cancellation);
        IQueryable<string> called = db.Participations.Where(part => part.EventId == id).Select(part => part.MeterId);
        var shared = await (
            from other in db.EventsDuring(view.Event)
            where other.Id != id
            join part in db.Participations on other.Id equals part.EventId
            where called.Contains(part.MeterId)
            join programme in db.Programmes on other.ProgrammeId equals programme.Id
            select new { programme.Name, part.MeterId }
        )
            .Distinct()
            .ToListAsync(cancellation);
        return new EventDetails(
            view,
            await called.OrderBy(meterId => meterId).ToListAsync(cancellation),
            [.. shared.CountBy(row => row.Name).Select(programme => (programme.Key, programme.Value))]
        );
    }

    /// <summary>What it reported before, newest first.</summary>
    /// <param name="meterId">Null for all its customers together.</param>
    public async Task<IReadOnlyList<EarlierTotal>> EarlierAsync(
        Caller caller,
        Guid id,
        string? meterId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.EarlierTotalsAsync(id, meterId, cancellation);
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
        DataVersion latest = (await db.LatestVersionAsync(programme.PortfolioId, cancellation))!;

        // Read before the events, since it is this job's end that queues them.
        bool isDataNew = await db.Jobs.Open().AnyAsync(job => job.SubjectId == latest.Id, cancellation);
        var rows = await events
            .Where(called => called.ProgrammeId == programmeId)
            .OrderByDescending(called => called.Start)
            .Select(called => new
            {
                called,
                job = db.Jobs.FirstOrDefault(job => job.SubjectId == called.Id),
                revisions = db.EarlierResults.Count(result => result.EventId == called.Id),
            })
            .ToListAsync(cancellation);
        return
        [
            .. rows.Select(row => new EventView(
                row.called,
                row.job,
                row.called.Report is { } report ? EventReport.Load(report) : null,
                IsStale: row.job?.IsOpen != true && row.called.DataVersion < latest.Number,
                isDataNew,
                row.revisions
            )),
        ];
    }
}
