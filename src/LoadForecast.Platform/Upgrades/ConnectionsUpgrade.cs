using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Upgrades;

/// <summary>Gives the portfolios of release 0.1.0 their inbox and outbox.</summary>
internal static class ConnectionsUpgrade
{
    public static async Task RunAsync(Database database, CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        List<Guid> tenantIds = await Lacking(all)
            .IgnoreQueryFilters()
            .Select(portfolio => portfolio.TenantId)
            .Distinct()
            .ToListAsync(cancellation);
        foreach (Guid tenantId in tenantIds)
        {
            await using PlatformDb db = database.Open(tenantId);
            await using var transaction = await db.LockTenantAsync(cancellation);
            List<Portfolio> lacking = await Lacking(db).ToListAsync(cancellation);
            db.Connections.AddRange(lacking.SelectMany(portfolio => Connection.BuiltInFor(portfolio.Id, portfolio.CreatedAt)));
            await db.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(cancellation);
        }
    }

    private static IQueryable<Portfolio> Lacking(PlatformDb db) =>
        db.Portfolios.Where(portfolio => !db.Connections.Any(each => each.PortfolioId == portfolio.Id));
}
