using LoadForecast.Core.Backtests;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Worker.Runs;

/// <summary>
/// Reads a run's data, and keeps the latest until memory is wanted. A large portfolio has over a thousand shards,
/// and reading it takes far longer than fitting one.
/// </summary>
internal sealed class LatestBacktest
{
    private (Guid Run, WeakReference<Backtest> Backtest)? _latest;
    private readonly Lock _lock = new();

    public async Task<Backtest> OfAsync(PlatformDb db, Run run, CancellationToken cancellation)
    {
        lock (_lock)
        {
            if (_latest is var (id, kept) && id == run.Id && kept.TryGetTarget(out Backtest? known))
            {
                return known;
            }
        }

        Dataset data = await db.ReadDatasetAsync(run.PortfolioId, run.DataVersion, run.HolidayRegion, cancellation);
        var backtest = new Backtest(run.ReadMeters().Of(data, run.Seed), run.Split, run.Task, run.Seed);
        lock (_lock)
        {
            _latest = (run.Id, new WeakReference<Backtest>(backtest));
        }

        return backtest;
    }
}
