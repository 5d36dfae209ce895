using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Outlooks;

/// <summary>A block that is bought for a portfolio. It belongs to no outlook, and counts against each.</summary>
public sealed class HedgeBlock : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required HedgeProduct Product { get; init; }

    public required DateOnly FirstDay { get; init; }

    public required DateOnly LastDay { get; init; }

    public required double Mw { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public Hedge Hedge => new(Product, FirstDay, LastDay, Mw);
}

public sealed class HedgeStore(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    public const int MostBlocks = 2000;

    /// <summary>In the order of their first months.</summary>
    public async Task<IReadOnlyList<HedgeBlock>> ListAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        return await db.HedgesOf(portfolioId).ToListAsync(cancellation);
    }

    public async Task<HedgeBlock> AddAsync(Caller caller, Guid portfolioId, Hedge hedge, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        hedge = hedge.Checked();
        if (await db.Hedges.CountAsync(block => block.PortfolioId == portfolioId, cancellation) >= MostBlocks)
        {
            throw new InputException(
                $"A portfolio holds up to {MostBlocks:N0} blocks. Remove those that have been delivered, or enter several as one."
            );
        }

        var block = new HedgeBlock
        {
            PortfolioId = portfolioId,
            Product = hedge.Product,
            FirstDay = hedge.From,
            LastDay = hedge.To,
            Mw = hedge.Mw,
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        db.Add(block);
        audit.Record(db, caller.Name, AuditTopic.Settings, $"Entered a hedge: {hedge.InWords()}.", portfolioId);
        await db.CommitAsync(signal, cancellation);
        return block;
    }

    public async Task RemoveAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        HedgeBlock block = await db.GetAsync<HedgeBlock>(id, cancellation);
        db.Remove(block);
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Removed a hedge: {block.Hedge.InWords()}.", block.PortfolioId);
        await db.CommitAsync(signal, cancellation);
    }
}
