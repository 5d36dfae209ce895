using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Upgrades;

/// <summary>
/// Turns the blocks of release 0.1.0 into layers, of which each holds only the days that its version changed. A bundle of meters is
/// one transaction, so a start that is killed goes on where it stopped, and several processes may share the work.
/// </summary>
internal static class ReadingsUpgrade
{
    public static async Task RunAsync(Database database, CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        while (
            await all
                .ReadingBlocks.IgnoreQueryFilters()
                .Select(block => new { block.TenantId, block.PortfolioId })
                .FirstOrDefaultAsync(cancellation)
                is { } next
        )
        {
            await using PlatformDb db = database.Open(next.TenantId);
            await using var transaction = await db.LockTenantAsync(cancellation);
            await MoveBundleAsync(db, next.PortfolioId, cancellation);
            await db.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(cancellation);
        }
    }

    private static async Task MoveBundleAsync(PlatformDb db, Guid portfolioId, CancellationToken cancellation)
    {
        IQueryable<ReadingBlock> blocks = db.ReadingBlocks.Where(block => block.PortfolioId == portfolioId);
        List<string> ids = await blocks
            .Select(block => block.MeterId)
            .Distinct()
            .OrderBy(id => id)
            .Take(Roster.MetersInBundle)
            .ToListAsync(cancellation);
        List<DataVersion> versions = await db
            .DataVersions.Where(version => version.PortfolioId == portfolioId)
            .ToListAsync(cancellation);
        Dictionary<ImportAttempt, DataVersion> imports = versions
            .Where(version => version.JobId is not null)
            .ToDictionary(version => new ImportAttempt(version.JobId!.Value, version.Attempt));
        int? last = await db
            .RosterEntries.Where(entry => entry.PortfolioId == portfolioId)
            .MaxAsync(entry => (int?)entry.Number, cancellation);
        int number = last is { } taken ? (Roster.BundleOf(taken) + 1) * Roster.MetersInBundle : 0;
        List<(UtcMonth Month, Layer Layer)> layers = [];
        foreach (string id in ids)
        {
            List<ReadingBlock> ofMeter = await blocks
                .AsNoTracking()
                .Where(block => block.MeterId == id)
                .ToListAsync(cancellation);
            StoredBlock[] own =
            [
                .. from block in ofMeter
                let version = imports.GetValueOrDefault(new ImportAttempt(block.JobId, block.Attempt))
                where version is not null
                orderby version.Number
                select new StoredBlock(block, version),
            ];
            db.RosterEntries.AddRange(
                Arrivals(own)
                    .Select(version => new RosterEntry
                    {
                        PortfolioId = portfolioId,
                        MeterId = id,
                        Number = number,
                        JobId = version.JobId!.Value,
                        Attempt = version.Attempt,
                    })
            );
            layers.AddRange(
                own.GroupBy(each => (each.Block.Channel, each.Block.Month)).SelectMany(month => LayersOf(number, [.. month]))
            );
            DataVersion[] exporting =
            [
                .. own.Where(each => each.Block.Channel == Channel.Export).Select(each => each.Version).Distinct(),
            ];
            versions.ForEach(version =>
                version.HasExport = version.HasExport || exporting.Any(import => CountsIn(import, version))
            );
            number++;
        }

        db.Segments.AddRange(
            layers
                .GroupBy(each => each.Month, each => each.Layer)
                .Select(month => Segment.Of(portfolioId, [.. month], month.Key, stagedBy: null))
        );
        await blocks.Where(block => ids.Contains(block.MeterId)).ExecuteDeleteAsync(cancellation);
    }

    private static bool CountsIn(DataVersion import, DataVersion version) =>
        import.Number <= version.Number && !(import.UndoneBy <= version.Number);

    // After an undo, a meter may arrive again.
    private static List<DataVersion> Arrivals(StoredBlock[] blocks)
    {
        List<DataVersion> arrivals = [];
        foreach (DataVersion version in blocks.Select(each => each.Version))
        {
            if (!arrivals.Exists(earlier => CountsIn(earlier, version)))
            {
                arrivals.Add(version);
            }
        }

        return arrivals;
    }

    /// <param name="blocks">Of one channel and month, the oldest first.</param>
    private static IEnumerable<(UtcMonth, Layer)> LayersOf(int meter, StoredBlock[] blocks)
    {
        foreach ((int at, (ReadingBlock block, DataVersion version)) in blocks.Index())
        {
            TimeGrid grid = version.Grid!.Value;
            var month = UtcMonth.Of(block.Month / 100, block.Month % 100);
            MeterReadings before = blocks[..at].LastOrDefault(earlier => CountsIn(earlier.Version, version))?.Block.Decode(grid)
                ?? new(block.MeterId, grid, []);
            MeterReadings after = block.Decode(grid);
            foreach (StepRange steps in Layer.Changes(before, after, month.Steps(grid)))
            {
                yield return (month, Layer.Of(meter, version.Number, block.Channel, steps, after.Slice(steps)));
            }
        }
    }

    private sealed record StoredBlock(ReadingBlock Block, DataVersion Version);
}
