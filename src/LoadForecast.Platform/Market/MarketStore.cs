using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Market;

/// <summary>A portfolio's market terms, and its rivals and prices beside a run.</summary>
public sealed class MarketStore(Database database, AuditTrail audit)
{
    public async Task<Stamp> SetTermsAsync(
        Caller caller,
        Guid portfolioId,
        MarketTerms terms,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(portfolioId, cancellation);
        MarketTerms before = portfolio.ReadMarket();
        terms = terms.Checked();
        if (terms != before)
        {
            before.Stamp.MustBe(seen, $"changed the market's terms to: {before}");
            portfolio.Market = terms.Save();
            audit.Record(
                db,
                caller.Name,
                AuditTopic.Settings,
                $"Changed the market's terms of {portfolio.Name}: {terms}.",
                portfolioId
            );
            await db.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(cancellation);
        }

        return terms.Stamp;
    }

    public async Task<IReadOnlyList<string>> RivalsAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.RivalNamesAsync(portfolioId, cancellation);
    }

    /// <summary>Null if the portfolio has neither prices nor a rival's forecast for the run's test.</summary>
    public async Task<Worth?> WorthAsync(Caller caller, RunReport report, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await RunWorth.OfAsync(db, report, cancellation);
    }
}
