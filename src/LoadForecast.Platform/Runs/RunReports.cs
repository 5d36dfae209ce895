using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

/// <summary>One meter's actuals, or a total's, beside each scored entry's forecasts.</summary>
public sealed record Comparison(Series Actual, IReadOnlyDictionary<Guid, MeterForecast> ForecastByEntry);

public sealed class RunReports(Database database)
{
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

    /// <summary>Of the entries that are scored so far. Null if there is none.</summary>
    public async Task<RunReport?> ReportAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        RunView view = await GetAsync(caller, id, cancellation);
        if (view.Ranked is not [_, ..] ranked)
        {
            return null;
        }

        await using PlatformDb db = database.Open(caller.TenantToRead());
        Guid[] ids = [.. ranked.Select(entry => entry.Id)];
        Dictionary<Guid, EntryAnalysis> analyses = await db
            .AnalysisBlocks.Where(block => ids.Contains(block.EntryId))
            .ToDictionaryAsync(block => block.EntryId, block => EntryAnalysis.Load(block.Data), cancellation);
        DataVersion? version = await db.DataVersions.SingleOrDefaultAsync(
            v => v.PortfolioId == view.Run.PortfolioId && v.Number == view.Run.DataVersion,
            cancellation
        );
        return version?.Grid is { } grid && analyses.Count == ids.Length
            ? new RunReport(
                view,
                new LocalCalendar(grid, TimeZones.Named(view.Portfolio.TimeZone), [], 0, 0),
                [.. ranked.Select(entry => new ScoredEntry(view.Apart(entry).Label, entry, analyses[entry.Id]))],
                view.Run.RanksOn
            )
            : throw new NotFoundException("run");
    }

    /// <summary>Null if no scored entry of the run has this meter.</summary>
    /// <param name="lead">Counted from 0.</param>
    public async Task<Comparison?> CompareAsync(
        Caller caller,
        Guid runId,
        string meterId,
        CancellationToken cancellation,
        int lead = 0
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<Guid> entries = db.EntriesOf(runId).Select(entry => entry.Id);
        Dictionary<Guid, (Series Actual, MeterForecast Forecast)> blocks = await db
            .BacktestBlocks.Where(block => entries.Contains(block.EntryId) && block.MeterId == meterId)
            .ToDictionaryAsync(block => block.EntryId, block => AtLead(block, lead), cancellation);
        return blocks.Count == 0
            ? null
            : new Comparison(
                blocks.Values.First().Actual,
                blocks.ToDictionary(block => block.Key, block => block.Value.Forecast)
            );
    }

    // Only the first lead has the actuals of the whole test. A meter that left early in it has no later leads.
    private static (Series Actual, MeterForecast Forecast) AtLead(BacktestBlock block, int lead)
    {
        (Series Actual, MeterForecast Forecast)[] leads = block.Decode();
        return (leads[0].Actual, leads.ElementAtOrDefault(lead).Forecast ?? new MeterForecast(block.MeterId, default, [], []));
    }

    private static async Task<IReadOnlyList<RunView>> ViewAsync(
        PlatformDb db,
        IQueryable<Run> query,
        CancellationToken cancellation
    )
    {
        List<Run> runs = await query.ToListAsync(cancellation);
        Guid[] ids = [.. runs.Select(run => run.Id)];
        IQueryable<RunEntry> ofRuns = db.RunEntries.AsNoTracking().Where(entry => ids.Contains(entry.RunId));
        IQueryable<Guid> unscored = ofRuns.Where(entry => entry.Report == null).Select(entry => entry.Id);

        // A large portfolio has over a thousand shards to an entry, so those that say nothing more are not read.
        // Jobs are read before entries, so that an entry without jobs always has its report.
        List<Job> jobRows = await db
            .Jobs.AsNoTracking()
            .Where(job => unscored.Contains(job.SubjectId) && !(job.Kind == JobKind.Fit && job.State == JobState.Cancelled))
            .ToListAsync(cancellation);
        ILookup<Guid, Job> jobs = jobRows.ToLookup(job => job.SubjectId);
        List<RunEntry> entryRows = await ofRuns.OrderBy(entry => entry.Position).ToListAsync(cancellation);
        ILookup<Guid, EntryView> entries = entryRows.ToLookup(
            entry => entry.RunId,
            entry => new EntryView(entry, [.. jobs[entry.Id]])
        );
        Dictionary<Guid, Portfolio> portfolios = await db.Portfolios.ToDictionaryAsync(portfolio => portfolio.Id, cancellation);

        // A run that was deleted between these reads has no entries.
        return
        [
            .. runs.Where(run => entries.Contains(run.Id) && portfolios.ContainsKey(run.PortfolioId))
                .Select(run => new RunView(run, portfolios[run.PortfolioId], [.. entries[run.Id]])),
        ];
    }
}
