using LoadForecast.Core.Market;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Market;

public static class MarketQueries
{
    /// <summary>At least those of some steps.</summary>
    public static async Task<Prices> PricesAsync(
        this PlatformDb db,
        Guid portfolioId,
        TimeGrid grid,
        StepRange steps,
        CancellationToken cancellation
    )
    {
        List<MarketBlock> blocks = await db.BlocksOver(portfolioId, grid, steps)
            .Where(block => block.Rival == null)
            .ToListAsync(cancellation);
        return Prices.Join(blocks.Select(block => block.ReadPrices()), grid);
    }

    /// <summary>Those of some steps, and all that their <see cref="Lean"/> goes by.</summary>
    public static Task<Prices> PricesUpToAsync(
        this PlatformDb db,
        Guid portfolioId,
        TimeGrid grid,
        StepRange steps,
        CancellationToken cancellation
    ) =>
        db.PricesAsync(
            portfolioId,
            grid,
            steps with
            {
                First = steps.First - ((Lean.DaysJudged + 2) * grid.StepsPerDay),
            },
            cancellation
        );

    /// <summary>The rivals that have forecast any of some steps, by name.</summary>
    public static async Task<ExternalForecast[]> RivalsAsync(
        this PlatformDb db,
        Guid portfolioId,
        TimeGrid grid,
        StepRange steps,
        CancellationToken cancellation
    )
    {
        List<MarketBlock> blocks = await db.BlocksOver(portfolioId, grid, steps)
            .Where(block => block.Rival != null)
            .ToListAsync(cancellation);
        return
        [
            .. blocks
                .GroupBy(block => block.Rival!)
                .OrderBy(rival => rival.Key, StringComparer.Ordinal)
                .Select(rival => new ExternalForecast(rival.Key, [.. rival.SelectMany(block => block.ReadIssues())])),
        ];
    }

    /// <summary>The one that was imported last comes first.</summary>
    public static Task<List<string>> RivalNamesAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        db
            .MarketBlocks.Where(block => block.PortfolioId == portfolioId && block.Rival != null)
            .GroupBy(block => block.Rival!)
            .OrderByDescending(rival => rival.Max(block => block.Number))
            .Select(rival => rival.Key)
            .ToListAsync(cancellation);

    /// <summary>Adds an import's block to what the context will save.</summary>
    public static async Task AddMarketBlockAsync(this PlatformDb db, MarketBlock block)
    {
        block.Number =
            1
            + (
                await db.MarketBlocks.Where(each => each.PortfolioId == block.PortfolioId).MaxAsync(each => (int?)each.Number)
                ?? 0
            );
        db.MarketBlocks.Add(block);
    }

    private static IQueryable<MarketBlock> BlocksOver(this PlatformDb db, Guid portfolioId, TimeGrid grid, StepRange steps)
    {
        DateTime from = grid.StartOf(steps.First).ToDateTimeUtc();
        DateTime until = grid.StartOf(steps.End).ToDateTimeUtc();
        return db
            .MarketBlocks.AsNoTracking()
            .Where(block => block.PortfolioId == portfolioId && block.From < until && block.Until > from)
            .OrderBy(block => block.Number);
    }
}
