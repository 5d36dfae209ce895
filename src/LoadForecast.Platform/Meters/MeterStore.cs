using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Meters;

/// <param name="Summary">The newest there is. It is of earlier data until the job has succeeded.</param>
/// <param name="Job">The job that summarises the latest data version.</param>
public sealed record SummaryView(PortfolioSummary? Summary, Job? Job);

public sealed record DigestView(PortfolioDigest Digest, LocalCalendar Calendar);

/// <param name="Location">The name of its weather's location. Null if that is not known, and empty if the weather names none.</param>
public sealed record MeterView(
    StoredMeter Stored,
    MeterSummary Figures,
    Consistency Consistency,
    string? Location,
    Series Celsius,
    LocalCalendar Calendar,
    Roof? Roof
);

/// <summary>What the pages show of a portfolio's meters.</summary>
public sealed class MeterStore(Database database, WeatherStore weather, JobSignal signal, TimeProvider clock)
{
    public const int PageSize = 25;

    public async Task<SummaryView> SummaryAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());

        // The job is read first, so that one which shows as finished always comes with its summary.
        Job? job = await JobAsync(db, await db.LatestVersionAsync(portfolioId, cancellation), cancellation);
        return new SummaryView(await SummaryOf(db, portfolioId).SingleOrDefaultAsync(cancellation), job);
    }

    /// <summary>Queues the latest version's summary again, if its job has failed.</summary>
    public async Task RetrySummaryAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        DataVersion? latest = await db.LatestVersionAsync(portfolioId, cancellation);
        if (await JobAsync(db, latest, cancellation) is { State: JobState.Failed } failed)
        {
            db.Jobs.Remove(failed);
            db.Jobs.Add(PortfolioSummary.JobFor(latest!, clock.GetUtcNow().UtcDateTime));
            await db.SaveChangesAsync(cancellation);
            signal.Raise();
        }
    }

    /// <summary>How many meters have each kind of finding, as of the latest summary.</summary>
    public async Task<IReadOnlyDictionary<FindingKind, int>> FindingsAsync(
        Caller caller,
        Guid portfolioId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<Guid> summary = SummaryOf(db, portfolioId).Select(found => found.Id);
        var alike = await db
            .MeterSummaries.Where(meter => summary.Contains(meter.SummaryId))
            .GroupBy(meter => meter.FindingBits)
            .Select(meters => new { Bits = meters.Key, Count = meters.Count() })
            .ToListAsync(cancellation);
        return Enum.GetValues<FindingKind>()
            .ToDictionary(
                kind => kind,
                kind => alike.Where(each => (each.Bits & MeterSummary.BitOf(kind)) != 0).Sum(each => each.Count)
            );
    }

    /// <summary>Null until there is a summary.</summary>
    public async Task<DigestView?> DigestAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await DigestOfAsync(db, portfolioId, cancellation) is var (digest, version)
            ? new DigestView(digest, await db.ReadCalendarAsync(version, cancellation))
            : null;
    }

    public async Task<Paged<MeterSummary>> ListAsync(
        Caller caller,
        Guid portfolioId,
        MeterQuery query,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<MeterSummary> meters = Matching(db, portfolioId, query);
        var paging = new Paging(await meters.CountAsync(cancellation), PageSize, query.Page);
        return new Paged<MeterSummary>(
            await query.Sorted(meters).Skip(paging.Skipped).Take(PageSize).ToListAsync(cancellation),
            paging
        );
    }

    /// <summary>Some rows of the same list, for one that is scrolled.</summary>
    public async Task<IReadOnlyList<MeterSummary>> SliceAsync(
        Caller caller,
        Guid portfolioId,
        MeterQuery query,
        int skipped,
        int most,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await query.Sorted(Matching(db, portfolioId, query)).Skip(skipped).Take(most).ToListAsync(cancellation);
    }

    /// <summary>One meter, straight from the latest readings.</summary>
    public async Task<MeterView> GetAsync(Caller caller, Guid portfolioId, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        if (
            await db.LatestVersionAsync(portfolioId, cancellation) is not { LastDay: { } lastDay } data
            || await db.ReadMeterAsync(portfolioId, data.Number, meterId, cancellation) is not { } meter
        )
        {
            throw new NotFoundException("meter");
        }

        LocalCalendar calendar = await db.ReadCalendarAsync(data, cancellation);
        Consistency consistency = MeterSummary.ConsistencyOf(meter.Cleaned, calendar);
        (LocationWeather? location, ISiteWeather site) = await weather.OfMeterAsync(db, data, meter.Meter, cancellation);
        Roof? roof = meter.Net is { } net ? RoofFinder.Of(net with { Weather = site }, calendar).Before().Roof : null;
        return new MeterView(
            meter,
            MeterSummary.Of(
                meter.Meter,
                MeterFigures.Of(meter.Meter.Load, meter.Cleaned),
                new MeterRemarks(MeterSummary.BitsOf(meter.Quality), MeterSummary.OutlierShareOf(consistency), roof?.Kw),
                calendar,
                lastDay
            ),
            consistency,
            location?.Name,
            site.Recorded.TemperatureC,
            calendar,
            roof
        );
    }

    internal static async Task<(PortfolioDigest Digest, DataVersion Version)?> DigestOfAsync(
        PlatformDb db,
        Guid portfolioId,
        CancellationToken cancellation
    )
    {
        var found = await (
            from summary in SummaryOf(db, portfolioId)
            join content in db.SummaryContents on summary.Id equals content.SummaryId
            from version in db.DataVersions
            where version.PortfolioId == portfolioId && version.Number == summary.DataVersion
            select new { content.Data, version }
        ).SingleOrDefaultAsync(cancellation);
        return found is null ? null : (PortfolioDigest.Load(found.Data), found.version);
    }

    private static IQueryable<MeterSummary> Matching(PlatformDb db, Guid portfolioId, MeterQuery query)
    {
        IQueryable<Guid> summary = SummaryOf(db, portfolioId).Select(found => found.Id);
        return query.Matching(db.MeterSummaries.AsNoTracking().Where(meter => summary.Contains(meter.SummaryId)));
    }

    private static IQueryable<PortfolioSummary> SummaryOf(PlatformDb db, Guid portfolioId) =>
        db.PortfolioSummaries.Where(summary => summary.PortfolioId == portfolioId);

    private static async Task<Job?> JobAsync(PlatformDb db, DataVersion? version, CancellationToken cancellation) =>
        version is null ? null : await db.Jobs.FirstOrDefaultAsync(job => job.SubjectId == version.Id, cancellation);
}
