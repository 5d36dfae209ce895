using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>What a customer did in one event, by the method of that event's programme.</summary>
public sealed record PastResponse(ResponseEvent Event, string Method, Reduction Reduction);

/// <param name="Shape">On the latest of the judged days.</param>
/// <param name="Responses">Newest first.</param>
public sealed record CandidateFile(
    LoadShape? Shape,
    IReadOnlyDictionary<string, string> Attributes,
    IReadOnlyList<PastResponse> Responses
);

/// <summary>Reads a programme's candidates. <see cref="CandidateDecisions"/> changes them.</summary>
public sealed class CandidateLookup(Database database)
{
    private const int PageSize = 25;

    public async Task<Paged<QueueItem>> ListAsync(
        Caller caller,
        Guid programmeId,
        QueueQuery query,
        int page,
        CancellationToken cancellation
    )
    {
        var paging = new Paging(await CountAsync(caller, programmeId, query, cancellation), PageSize, page);
        return new(await SliceAsync(caller, programmeId, query, paging.Skipped, PageSize, cancellation), paging);
    }

    public async Task<int> CountAsync(Caller caller, Guid programmeId, QueueQuery query, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<QueueRow> rows = await RowsAsync(db, caller, programmeId, query, cancellation);
        return await rows.CountAsync(cancellation);
    }

    public async Task<IReadOnlyList<QueueItem>> SliceAsync(
        Caller caller,
        Guid programmeId,
        QueueQuery query,
        int skipped,
        int most,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<QueueRow> rows = await RowsAsync(db, caller, programmeId, query, cancellation);
        return await ItemsAsync(rows.Skip(skipped).Take(most), cancellation);
    }

    public async Task<IReadOnlyList<QueueItem>> ListAllAsync(
        Caller caller,
        Guid programmeId,
        QueueQuery query,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ItemsAsync(await RowsAsync(db, caller, programmeId, query, cancellation), cancellation);
    }

    public async Task<IReadOnlySet<string>> MeterIdsAsync(
        Caller caller,
        Guid programmeId,
        QueueQuery query,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<QueueRow> rows = await RowsAsync(db, caller, programmeId, query, cancellation);
        return await rows.Select(row => row.Candidate.MeterId).ToHashSetAsync(cancellation);
    }

    public async Task<QueueItem> GetAsync(Caller caller, Guid programmeId, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<QueueRow> rows = await RowsAsync(db, caller, programmeId, new QueueQuery(), cancellation);
        return await ItemsAsync(rows.Where(row => row.Candidate.MeterId == meterId), cancellation) is [var item]
            ? item
            : throw new NotFoundException("candidate");
    }

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<HistoryEntry>> HistoryAsync(
        Caller caller,
        Guid programmeId,
        string meterId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db
            .CandidateHistory.Where(entry => entry.ProgrammeId == programmeId && entry.MeterId == meterId)
            .OrderByDescending(entry => entry.At)
            .ToListAsync(cancellation);
    }

    public async Task<CandidateFile> FileAsync(Caller caller, Guid programmeId, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        ProgrammeRanking ranking = await db.RankingOfAsync(programmeId, cancellation) ?? throw new NotFoundException("candidate");
        DataVersion data = await db.VersionAsync(programme.PortfolioId, ranking.DataVersion, cancellation);
        StoredMeter meter = await db.ReadMeterAsync(data.PortfolioId, data.Number, meterId, cancellation)
            ?? throw new NotFoundException("candidate");
        var shape = LoadShape.Of(
            meter.Cleaned.Load,
            RankingSummary.Load(ranking.Summary).Days.TakeLast(FirmLevel.RecentDays).Select(LocalDate.FromDateOnly),
            await db.ReadCalendarAsync(data, cancellation)
        );
        return new CandidateFile(
            shape.Usual.Any(double.IsFinite) ? shape : null,
            meter.Meter.Attributes,
            await ResponsesAsync(db, programme, meterId, cancellation)
        );
    }

    private static async Task<IQueryable<QueueRow>> RowsAsync(
        PlatformDb db,
        Caller caller,
        Guid programmeId,
        QueueQuery query,
        CancellationToken cancellation
    ) => query.Rows(db, await db.GetAsync<Programme>(programmeId, cancellation), caller.Name).AsNoTracking();

    private static async Task<QueueItem[]> ItemsAsync(IQueryable<QueueRow> rows, CancellationToken cancellation)
    {
        List<QueueRow> read = await rows.ToListAsync(cancellation);
        return [.. read.Select(row => row.ToItem())];
    }

    private static async Task<PastResponse[]> ResponsesAsync(
        PlatformDb db,
        Programme programme,
        string meterId,
        CancellationToken cancellation
    )
    {
        var measured = await (
            from part in db.ResponsesFor(programme)
            where part.MeterId == meterId
            join called in db.ResponseEvents on part.EventId equals called.Id
            orderby called.Start descending
            select new { part, called }
        ).ToListAsync(cancellation);
        return
        [
            .. from row in measured
            let method = EventReport.Load(row.called.Report!).Method
            select new PastResponse(row.called, method, row.part.Read().Single(outcome => outcome.Method == method).Reduction!),
        ];
    }
}
