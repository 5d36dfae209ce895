using System.Text.Json;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Audit;

/// <param name="From">The first day, in UTC.</param>
/// <param name="To">The last day, in UTC.</param>
public sealed record AuditQuery(string Search = "", AuditTopic? Topic = null, DateOnly? From = null, DateOnly? To = null)
{
    /// <summary>Entries after this moment are left out.</summary>
    public DateTime Until { get; init; } = DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc);
}

public sealed class AuditLine
{
    public DateTime At { get; init; }

    public required string Actor { get; init; }

    public AuditTopic Topic { get; init; }

    /// <summary>The name of the one that it is about, while that exists.</summary>
    public string? Portfolio { get; init; }

    public required string Text { get; init; }

    internal Guid Id { get; init; }

    internal string SearchText { get; init; } = "";
}

/// <summary>Reads a tenant's audit log for its admins, and the platform's for the platform's. Newest first.</summary>
public sealed class AuditLog(Database database)
{
    public async Task<Paged<AuditLine>> SearchAsync(Caller caller, AuditQuery query, int page, CancellationToken cancellation)
    {
        var paging = new Paging(await CountAsync(caller, query, cancellation), 50, page);
        return new(await SliceAsync(caller, query, paging.Skipped, paging.Size, cancellation), paging);
    }

    public async Task<int> CountAsync(Caller caller, AuditQuery query, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        return await Lines(db, query).CountAsync(cancellation);
    }

    public async Task<IReadOnlyList<AuditLine>> SliceAsync(
        Caller caller,
        AuditQuery query,
        int skipped,
        int most,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        return await Lines(db, query).Skip(skipped).Take(most).ToListAsync(cancellation);
    }

    public Download Export(Caller caller, AuditQuery query)
    {
        Guid? tenantId = caller.TenantToAdminister();
        return new Download("audit.csv", Download.Csv, async (target, cancellation) =>
        {
            await using PlatformDb db = database.OpenEither(tenantId);
            IAsyncEnumerable<object?[]> rows = Lines(db, query)
                .AsAsyncEnumerable()
                .Select(line =>
                    new object?[]
                    {
                        Instant.FromDateTimeUtc(line.At),
                        line.Actor,
                        JsonNamingPolicy.KebabCaseLower.ConvertName($"{line.Topic}"),
                        line.Portfolio,
                        line.Text,
                    }
                );
            await TableCsv.WriteAsync(
                target,
                new Table("Audit", ["at", "actor", "topic", "portfolio", "text"], rows),
                cancellation
            );
        });
    }

    private static IQueryable<AuditLine> Lines(PlatformDb db, AuditQuery query)
    {
        IQueryable<AuditLine> lines = db.TenantId is null
            ? OfPlatform(db)
            : db.AuditEntries.Select(entry => new AuditLine
            {
                Id = entry.Id,
                At = entry.At,
                Actor = entry.Actor,
                Topic = entry.Topic,
                Portfolio = db
                    .Portfolios.Where(portfolio => portfolio.Id == entry.PortfolioId)
                    .Select(portfolio => portfolio.Name)
                    .FirstOrDefault(),
                Text = entry.Text,
                SearchText = entry.SearchText,
            });
        string search = query.Search.Trim().ToUpperInvariant();
        DateTime from = (query.From ?? DateOnly.MinValue).ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        DateTime to = (query.To ?? DateOnly.MaxValue).ToDateTime(TimeOnly.MaxValue, DateTimeKind.Utc);
        return lines
            .Where(line =>
                line.At >= from
                && line.At <= to
                && line.At <= query.Until
                && (query.Topic == null || line.Topic == query.Topic)
                && line.SearchText.Contains(search)
            )
            .OrderByDescending(line => line.At)
            .ThenByDescending(line => line.Id);
    }

    private static IQueryable<AuditLine> OfPlatform(PlatformDb db) =>
        db
            .PlatformAuditEntries.Select(entry => new AuditLine
            {
                Id = entry.Id,
                At = entry.At,
                Actor = entry.Actor,
                Topic = entry.Topic,
                Text = entry.Text,
                SearchText = entry.SearchText,
            })
            .Concat(
                db.AuditEntries.IgnoreQueryFilters()
                    .Where(entry => entry.Topic == AuditTopic.Tenant)
                    .Select(entry => new AuditLine
                    {
                        Id = entry.Id,
                        At = entry.At,
                        Actor = entry.Actor,
                        Topic = entry.Topic,
                        Text = entry.Text,
                        SearchText = entry.SearchText,
                    })
            );
}
