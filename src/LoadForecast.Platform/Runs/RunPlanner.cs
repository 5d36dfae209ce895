using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

public sealed class RunPlanner(Database database, ModelCatalogue catalogue, GroupingStore groupings, TimeProvider clock)
{
    // Shorter fits measure mostly the time that it takes to start them.
    private const double FewestSecondsToLearnFrom = 5;
    private const int EntriesToLearnFrom = 100;

    public async Task<RunInputs> SurveyAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Portfolio portfolio = await db.GetAsync<Portfolio>(portfolioId, cancellation);
        return await db.LatestVersionAsync(portfolioId, cancellation) is { FirstDay: not null } data
            ? new RunInputs
            {
                Catalogue = catalogue,
                Portfolio = portfolio,
                Data = data,
                Meters = await MetersAsync(db, data, cancellation),
                Weather = await db.ReadWeatherAsync(data, cancellation),
                Arrivals = await ReadingArrivals.ReadAsync(db, data, clock.GetUtcNow().UtcDateTime, cancellation),
                Groupings = await groupings.ListAsync(caller, portfolioId, cancellation),
                Paces = await PacesAsync(db, cancellation),
                LiveRetraining = await db
                    .Deployments.Where(live => live.PortfolioId == portfolioId && live.Settings.RetrainEveryDays != null)
                    .ToDictionaryAsync(live => live.Horizon, live => live.Settings.RetrainEveryDays!.Value, cancellation),
            }
            : throw new InputException("This portfolio has no readings yet. Upload some first.");
    }

    /// <summary>The last day that had readings when a run started.</summary>
    public async Task<DateOnly?> LastDayOfAsync(Caller caller, Run run, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return (await db.VersionAsync(run.PortfolioId, run.DataVersion, cancellation)).LastDay;
    }

    internal async Task<EntryPreview> BaselineOfAsync(PlatformDb db, Run run, CancellationToken cancellation)
    {
        DataVersion data = await db.VersionAsync(run.PortfolioId, run.DataVersion, cancellation);
        var asked = new EntryRequest(ModelCatalogue.Baseline);
        int meters = run.ReadMeters().Of(await MetersAsync(db, data, cancellation), run.Seed).Length;
        Entry entry = catalogue.Entry(asked.Model, run.Horizon, asked.Settings);
        return new(
            asked,
            EntryCost.Of(entry, run.Horizon, run.Schedule, meters, data.Grid!.Value.StepsPerDay, 0),
            Pace: 1,
            GroupingId: null
        );
    }

    private static async Task<Meter[]> MetersAsync(PlatformDb db, DataVersion data, CancellationToken cancellation)
    {
        var attributes = await VersionedData.AttributesAsync(db, data.PortfolioId, data.Number, cancellation);
        IReadOnlyList<string> ids = await db.MeterIdsAsync(data.PortfolioId, data.Number, cancellation);
        return [.. ids.Select(id => new Meter(id, default) { Attributes = attributes.GetValueOrDefault(id, []) })];
    }

    private static async Task<Dictionary<string, double>> PacesAsync(PlatformDb db, CancellationToken cancellation)
    {
        var latest = await (
            from entry in db.RunEntries
            join run in db.Runs on entry.RunId equals run.Id
            where entry.TrainingSeconds != null && entry.ExpectedTraining >= FewestSecondsToLearnFrom
            where run.RetrainEveryDays == null || entry.Report != null
            orderby run.CreatedAt descending
            select new { entry.Model, Pace = entry.Pace * entry.TrainingSeconds!.Value / entry.ExpectedTraining }
        )
            .Take(EntriesToLearnFrom)
            .ToListAsync(cancellation);
        return latest
            .GroupBy(entry => entry.Model, entry => entry.Pace)
            .ToDictionary(model => model.Key, model => Statistics.Quantile([.. model.Order()], 0.5));
    }
}
