using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Outlooks;

/// <param name="Job">The one that makes it. Null once it has been cleared away.</param>
/// <param name="Outlook">Null until that job has succeeded.</param>
/// <param name="Hedges">The portfolio's, as they are now.</param>
public sealed record OutlookView(IssuedOutlook Issued, Job? Job, Outlook? Outlook, IReadOnlyList<HedgeBlock> Hedges)
{
    public JobState State => Outlook is not null ? JobState.Succeeded : Job?.State ?? JobState.Failed;

    public HedgeCover[] Cover(string scenario = Scenario.Base) =>
        Outlook is null ? [] : HedgeCover.Of(Outlook, Hedges.Select(block => block.Hedge), scenario);
}

public sealed class OutlookStore(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    /// <summary>Newest first.</summary>
    public async Task<Paged<IssuedOutlook>> ListAsync(
        Caller caller,
        Guid portfolioId,
        int page,
        int pageSize,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        IQueryable<IssuedOutlook> all = db.Outlooks.Where(outlook => outlook.PortfolioId == portfolioId);
        var paging = new Paging(await all.CountAsync(cancellation), pageSize, page);
        return new(
            await all.OrderByDescending(outlook => outlook.CreatedAt)
                .ThenBy(outlook => outlook.Name)
                .Skip(paging.Skipped)
                .Take(pageSize)
                .ToListAsync(cancellation),
            paging
        );
    }

    public async Task<OutlookView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());

        // The job is read first, so that one which shows as finished always comes with its figures.
        Job? job = await db.Jobs.SingleOrDefaultAsync(job => job.SubjectId == id, cancellation);
        Outlook? outlook = await db.ReadOutlookAsync(id, cancellation);
        IssuedOutlook issued = await db.GetOutlookAsync(id, cancellation);
        return new OutlookView(issued, job, outlook, await db.HedgesOf(issued.PortfolioId).ToListAsync(cancellation));
    }

    /// <summary>The whole book's load at each interval of an outlook that has been made, and the calendar of those steps.</summary>
    public async Task<(IntervalBands Bands, LocalCalendar Calendar)> IntervalsAsync(
        Caller caller,
        Guid id,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IssuedOutlook issued = await db.GetOutlookAsync(id, cancellation);
        DataVersion version = await db.VersionAsync(
            issued.PortfolioId,
            issued.DataVersion ?? throw OutlookQueries.NotMade(),
            cancellation
        );
        byte[] stored = await db
            .OutlookContents.Where(content => content.OutlookId == id)
            .Select(content => content.Intervals)
            .SingleOrDefaultAsync(cancellation)
            ?? throw new NotFoundException("outlook");
        return (
            new IntervalBands(SeriesCodec.Decode(stored)),
            new LocalCalendar(version.Grid!.Value, await db.ZoneAsync(issued.PortfolioId, cancellation))
        );
    }

    /// <summary>Each attribute that can divide the portfolio's book, with its segments.</summary>
    public async Task<IReadOnlyDictionary<string, string[]>> SegmentsAsync(
        Caller caller,
        Guid portfolioId,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Meter[] customers = await db.LatestVersionAsync(portfolioId, cancellation) is { FirstDay: not null } data
            ? (await MeterBook.ReadAsync(db, data, cancellation)).Customers()
            : [];
        return Meter
            .AttributeNames(customers)
            .Except(Core.Customers.MeterAttributes.OfContract)
            .Select(name =>
                (
                    name,
                    Segments: customers
                        .Select(meter => Book.SegmentOf(meter, name))
                        .Distinct()
                        .Order(StringComparer.Ordinal)
                        .ToArray()
                )
            )
            .Where(each => each.Segments.Length is > 1 and <= Book.MostSegments)
            .ToDictionary();
    }

    /// <param name="name">If blank, it is named after its months.</param>
    public async Task<Guid> StartAsync(
        Caller caller,
        Guid portfolioId,
        string? name,
        OutlookTerms terms,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        DataVersion data = await db.ReadingsForOutlookAsync(portfolioId, cancellation);
        terms = terms.SettledFor(
            (await MeterBook.ReadAsync(db, data, cancellation)).Customers(),
            data.FirstDay!.Value,
            data.LastDay!.Value
        );
        await db.RequireStorageAsync(cancellation);

        DateOnly first = terms.From!.Value;
        var issued = new IssuedOutlook
        {
            PortfolioId = portfolioId,
            Name = string.IsNullOrWhiteSpace(name)
                ? $"{Wording.Count(terms.Months, "month")} from {first:MMMM yyyy}"
                : Typed.Name(name, "the outlook", IssuedOutlook.LongestName),
            FirstDay = first,
            Months = terms.Months,
            Terms = IssuedOutlook.TermsFormat.WriteJson(terms),
            IsHindcast = data.LastDay > first,
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };

        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        db.AddRange(
            issued,
            new Job
            {
                Kind = JobKind.MakeOutlook,
                SubjectId = issued.Id,
                ChainId = issued.Id,
                Stage = 0,
                YieldsTo = portfolioId,
                CreatedAt = issued.CreatedAt,
            }
        );
        await db.CommitAsync(signal, cancellation);
        return issued.Id;
    }

    /// <summary>A job of it that is under way stops at its next heartbeat.</summary>
    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        IssuedOutlook issued = await db.GetOutlookAsync(id, cancellation);
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the outlook {issued.Name}.", issued.PortfolioId);
        await db.Jobs.Where(job => job.SubjectId == id).ExecuteDeleteAsync(cancellation);
        db.Remove(issued);
        await db.CommitAsync(signal, cancellation);
    }
}
