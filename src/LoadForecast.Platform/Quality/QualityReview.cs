using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Quality;

/// <summary>Lists the readings that are held back, and takes people's rulings. Each ruling adds a data version.</summary>
public sealed class QualityReview(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    /// <summary>As of the latest summary, the latest first. Null if no summary has looked for them yet.</summary>
    public async Task<IReadOnlyList<Incident>?> IncidentsAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await IncidentsAsync(db, portfolioId, cancellation);
    }

    /// <summary>Those in force, the latest days first.</summary>
    public async Task<IReadOnlyList<Ruling>> RulingsAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        return await InForce(db, portfolioId)
            .OrderByDescending(ruling => ruling.LastDay)
            .ThenBy(ruling => ruling.FromVersion)
            .ToListAsync(cancellation);
    }

    /// <param name="key">An <see cref="Incident.Key"/>.</param>
    public async Task<Ruling> AcceptAsync(Caller caller, Guid portfolioId, string key, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Incident incident = (await IncidentsAsync(db, portfolioId, cancellation))?.FirstOrDefault(each => each.Key == key)
            ?? throw new InputException("These readings have changed, or are no longer held back. Look at the list again.");
        var ruling = new Ruling
        {
            PortfolioId = portfolioId,
            Kind = RulingKind.Accepted,
            FirstDay = incident.FirstDay,
            LastDay = incident.LastDay,
            Note = incident.InWords,
            Acceptances = Ruling.Encode(incident.Acceptances),
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        return await AddAsync(db, caller, ruling, $"Accepted {incident.InWords}.", cancellation);
    }

    public async Task<Ruling> ExcludeAsync(
        Caller caller,
        Guid portfolioId,
        string from,
        string to,
        string name,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        DateInterval days =
            Typed.Date(from, "The first day") is { } first && Typed.Date(to, "The last day") is { } last
                ? Typed.Days(first, last, "The period")
                : throw new InputException("Give the first and the last day of the period.");
        var ruling = new Ruling
        {
            PortfolioId = portfolioId,
            Kind = RulingKind.Abnormal,
            FirstDay = days.Start.ToDateOnly(),
            LastDay = days.End.ToDateOnly(),
            Note = Typed.Name(name, "the period", Ruling.LongestNote),
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        DataVersion? data = await db.LatestVersionAsync(portfolioId, cancellation);
        return ruling.FirstDay <= data?.FirstDay && ruling.LastDay >= data.LastDay
            ? throw new InputException("That period holds all the readings, and would leave none to learn from. Shorten it.")
            : await AddAsync(db, caller, ruling, $"Marked {DaysOf(ruling)} as abnormal: {ruling.Note}", cancellation);
    }

    public async Task WithdrawAsync(Caller caller, Guid rulingId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Ruling ruling = await db.GetAsync<Ruling>(rulingId, cancellation);
        if (ruling.WithdrawnBy is null)
        {
            string step =
                ruling.Kind == RulingKind.Accepted
                    ? $"Withdrew the acceptance of {ruling.Note}."
                    : $"Withdrew the abnormal period {DaysOf(ruling)}.";
            ruling.WithdrawnBy = await AddVersionAsync(db, caller, ruling, step, cancellation);
            await db.SaveOnceAsync(signal);
        }
    }

    private static string DaysOf(Ruling ruling) => $"{ruling.FirstDay:O} to {ruling.LastDay:O}";

    private static IQueryable<Ruling> InForce(PlatformDb db, Guid portfolioId) =>
        db.Rulings.Where(ruling => ruling.PortfolioId == portfolioId && ruling.WithdrawnBy == null);

    private static async Task<Incident[]?> IncidentsAsync(PlatformDb db, Guid portfolioId, CancellationToken cancellation)
    {
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        byte[]? stored = await (
            from summary in db.PortfolioSummaries
            where summary.PortfolioId == portfolioId
            join report in db.SuspectReports on summary.Id equals report.SummaryId
            select report.Incidents
        ).SingleOrDefaultAsync(cancellation);
        return stored is null ? null : SuspectReport.ReadIncidents(stored);
    }

    // Saying the same twice changes nothing.
    private async Task<Ruling> AddAsync(PlatformDb db, Caller caller, Ruling ruling, string step, CancellationToken cancellation)
    {
        List<Ruling> alike = await InForce(db, ruling.PortfolioId)
            .Where(each => each.Kind == ruling.Kind && each.FirstDay == ruling.FirstDay && each.LastDay == ruling.LastDay)
            .ToListAsync(cancellation);
        if (alike.Find(each => each.Acceptances.AsSpan().SequenceEqual(ruling.Acceptances)) is { } same)
        {
            return same;
        }

        ruling.FromVersion = await AddVersionAsync(db, caller, ruling, step, cancellation);
        db.Rulings.Add(ruling);
        await db.SaveOnceAsync(signal);
        return ruling;
    }

    private async Task<int> AddVersionAsync(
        PlatformDb db,
        Caller caller,
        Ruling ruling,
        string step,
        CancellationToken cancellation
    )
    {
        DataVersion next = await DataHistory.NextVersionAsync(db, ruling.PortfolioId, cancellation);
        next.ChangedFrom = ruling.FirstDay;
        db.AddVersion(next);
        audit.Record(db, caller.Name, AuditTopic.Uploads, step, ruling.PortfolioId);
        return next.Number;
    }
}
