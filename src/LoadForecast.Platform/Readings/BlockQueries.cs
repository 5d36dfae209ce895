using LoadForecast.Core.Metering;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Readings;

/// <summary>Finds the blocks of readings that count in a version.</summary>
public static class BlockQueries
{
    /// <summary>How many meters to ask for at once. A year of them is a few megabytes.</summary>
    public const int MetersAtOnce = 50;

    private const int IdsPerQuery = 500;

    public static async Task<IReadOnlyList<string>> MeterIdsAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) =>
        [
            .. (
                await Committed(db, portfolioId, number).Select(row => row.Block.MeterId).Distinct().ToListAsync(cancellation)
            ).Order(StringComparer.Ordinal),
        ];

    /// <summary>The newest block of each channel and month of some meters, in the months from one to another.</summary>
    public static async Task<List<ReadingBlock>> ReadBlocksAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string[] meterIds,
        (int First, int Last) months,
        CancellationToken cancellation
    )
    {
        // Daily uploads replace a month's block many times, so the data is fetched only for those that count.
        var all = await Committed(db, portfolioId, number)
            .Where(row =>
                meterIds.Contains(row.Block.MeterId) && row.Block.Month >= months.First && row.Block.Month <= months.Last
            )
            .Select(row => new
            {
                row.Block.Id,
                row.Block.MeterId,
                row.Block.Channel,
                row.Block.Month,
                row.Number,
            })
            .ToListAsync(cancellation);
        List<ReadingBlock> blocks = [];
        foreach (
            Guid[] ids in all.OrderByDescending(row => row.Number)
                .DistinctBy(row => (row.MeterId, row.Channel, row.Month))
                .Select(row => row.Id)
                .Chunk(IdsPerQuery)
        )
        {
            blocks.AddRange(
                await db.ReadingBlocks.AsNoTracking().Where(block => ids.Contains(block.Id)).ToListAsync(cancellation)
            );
        }

        return blocks;
    }

    /// <summary>A meter's blocks as whole registers.</summary>
    public static IReadOnlyList<Register> Registers(IEnumerable<ReadingBlock> blocks) =>
        [
            .. blocks
                .OrderBy(block => block.Month)
                .SelectMany(block => ReadingCodec.Decode(block.Channel, block.Data))
                .GroupBy(register => (register.Channel, register.Name))
                .Select(months => new Register(
                    months.Key.Channel,
                    months.Key.Name,
                    Core.Readings.Series.Overlay(months.Select(month => month.Kwh)),
                    [.. months.SelectMany(month => month.Marks)]
                )),
        ];

    // A subquery and no join, which a database could start from the versions, and then go through the blocks once for each.
    private static IQueryable<Row> Committed(PlatformDb db, Guid portfolioId, int number)
    {
        IQueryable<DataVersion> versions = db.VersionsIn(portfolioId, number);
        return db
            .ReadingBlocks.Where(block => block.PortfolioId == portfolioId)
            .Select(block => new Row
            {
                Block = block,
                Number = versions
                    .Where(version => version.JobId == block.JobId && version.Attempt == block.Attempt)
                    .Select(version => (int?)version.Number)
                    .FirstOrDefault(),
            })
            .Where(row => row.Number != null);
    }

    private sealed class Row
    {
        public required ReadingBlock Block { get; init; }

        public required int? Number { get; init; }
    }
}
