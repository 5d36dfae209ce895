using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

public sealed class RunReports(Database database)
{
    private const int MostMetersFound = 50;

    /// <summary>The latest runs of one portfolio, or of all.</summary>
    public async Task<IReadOnlyList<RunView>> ListAsync(
        Caller caller,
        Guid? portfolioId,
        int most,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(
            db,
            db.Runs.Where(run => portfolioId == null || run.PortfolioId == portfolioId)
                .OrderByDescending(run => run.CreatedAt)
                .Take(most),
            cancellation
        );
    }

    public async Task<RunView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(db, db.Runs.Where(run => run.Id == id), cancellation) is [var view]
            ? view
            : throw new NotFoundException("run");
    }

    /// <summary>The first of the run's meters whose ids hold the text, whatever its case.</summary>
    public async Task<IReadOnlyList<string>> FindMetersAsync(
        Caller caller,
        Guid runId,
        string text,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        List<string> ids = await Blocks(db, runId).Select(block => block.MeterId).Distinct().ToListAsync(cancellation);
        return
        [
            .. ids.Where(id => id != Meter.TotalId && id.Contains(text, StringComparison.OrdinalIgnoreCase))
                .Order(StringComparer.Ordinal)
                .Take(MostMetersFound),
        ];
    }

    /// <summary>Null if no scored entry of the run has this meter.</summary>
    public async Task<Comparison?> CompareAsync(Caller caller, Guid runId, string meterId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Run run = await db.GetAsync<Run>(runId, cancellation);
        DataVersion version = await db.DataVersions.SingleAsync(
            v => v.PortfolioId == run.PortfolioId && v.Number == run.DataVersion,
            cancellation
        );
        Dictionary<Guid, (Series Actual, MeterForecast Forecast)> blocks = await Blocks(db, runId)
            .Where(block => block.MeterId == meterId)
            .ToDictionaryAsync(block => block.EntryId, block => block.Decode(), cancellation);
        return blocks.Count == 0
            ? null
            : new Comparison(
                version.Grid!.Value,
                blocks.Values.First().Actual,
                blocks.ToDictionary(block => block.Key, block => block.Value.Forecast)
            );
    }

    private static IQueryable<BacktestBlock> Blocks(PlatformDb db, Guid runId) =>
        db.BacktestBlocks.Where(block => db.RunEntries.Any(entry => entry.Id == block.EntryId && entry.RunId == runId));

    private static async Task<IReadOnlyList<RunView>> ViewAsync(
        PlatformDb db,
        IQueryable<Run> query,
        CancellationToken cancellation
    )
    {
        List<Run> runs = await query.ToListAsync(cancellation);
        Guid[] ids = [.. runs.Select(run => run.Id)];
        IQueryable<RunEntry> ofRuns = db.RunEntries.Where(entry => ids.Contains(entry.RunId));

        // Jobs are read before entries, so that an entry whose jobs show as done always has its report.
        var jobs = (
            await db.Jobs.Where(job => ofRuns.Any(entry => entry.Id == job.SubjectId)).ToListAsync(cancellation)
        ).ToLookup(job => job.SubjectId);
        ILookup<Guid, EntryView> entries = (await ofRuns.OrderBy(entry => entry.Position).ToListAsync(cancellation)).ToLookup(
            entry => entry.RunId,
            entry => new EntryView(
                entry.Id,
                entry.Position,
                entry.Model,
                entry.Label(),
                [.. jobs[entry.Id]],
                entry.Report is null ? null : EntryReport.Load(entry.Report)
            )
        );
        Dictionary<Guid, Portfolio> portfolios = await db.Portfolios.ToDictionaryAsync(portfolio => portfolio.Id, cancellation);
        return [.. runs.Select(run => new RunView(run, portfolios[run.PortfolioId], [.. entries[run.Id]]))];
    }
}
