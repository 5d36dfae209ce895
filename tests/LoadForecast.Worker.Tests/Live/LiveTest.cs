using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>The platform and a worker on a clock that the test sets. The test also says when the scheduler looks.</summary>
public abstract class LiveTest : TestPlatform
{
    protected static readonly DateTimeZone London = DateTimeZoneProviders.Tzdb["Europe/London"];

    private bool _hasWorker = true;

    protected SetClock Clock { get; } = new();

    /// <summary>Off by default, since a clock that jumps past gates would raise their alerts.</summary>
    protected virtual bool LocksDays => false;

    protected Promotions Promotions => Get<Promotions>();

    protected static DateTime Midnight(LocalDate day) => day.AtStartOfDayInZone(London).ToDateTimeUtc();

    protected override void Configure(IServiceCollection services)
    {
        services.AddSingleton<TimeProvider>(Clock);
        if (_hasWorker)
        {
            services.AddEmbeddedWorker().Remove(services.Single(service => service.ImplementationType == typeof(PeriodicTasks)));
        }
    }

    protected Task StopWorkerAsync()
    {
        _hasWorker = false;
        return RestartAsync();
    }

    protected Task StartWorkerAsync()
    {
        _hasWorker = true;
        return RestartAsync();
    }

    /// <summary>Lets all that is due happen.</summary>
    protected async Task SettleAsync()
    {
        // A connection's job replaces its last one, so the jobs are compared and not counted.
        HashSet<Guid> seen = [];
        for (bool isFirst = true; await SeesNewJobAsync(seen) || isFirst; isFirst = false)
        {
            await IdleAsync();
            await LookAsync();
        }
    }

    protected Task WaitUntilAsync(LocalDate day, string time)
    {
        Clock.Now = At(day, time);
        return SettleAsync();
    }

    /// <summary>The schedulers look once, and nothing waits for a job.</summary>
    protected Task LookAsync(LocalDate day, string time)
    {
        Clock.Now = At(day, time);
        return LookAsync();
    }

    protected Task<Guid> UploadDaysAsync(Dataset data, LocalDate from, LocalDate to) =>
        UploadAsync(data.Between(data.Calendar.StartOf(from), data.Calendar.EndOf(to)).ToCsv());

    /// <summary>Runs the entries, each an id and then any settings, and returns their versions in order.</summary>
    protected Task<ModelVersion[]> BacktestAsync(double delayHours, params string[] entries) =>
        BacktestAsync(new ForecastSpec(Horizon.Day, delayHours), entries);

    protected async Task<ModelVersion[]> BacktestAsync(ForecastSpec spec, params string[] entries)
    {
        await IdleAsync();
        EntryRequest[] requests =
        [
            .. entries
                .Select(entry => $"{entry} ".Split(' ', 2))
                .Select(parts => new EntryRequest(parts[0], Synthetic.Settings(parts[1]))),
        ];
        Guid run = await Get<RunLauncher>()
            .StartAsync(
                Analyst,
                PortfolioId,
                new RunRequest(spec.Horizon, requests) { DelayHours = spec.DelayHours, IssueTime = spec.IssueTime },
                Token
            );
        await IdleAsync();
        RunView view = await Get<RunReports>().GetAsync(Analyst, run, Token);
        Assert.All(view.Entries, entry => Assert.Null(entry.Error));
        return await Task.WhenAll(view.Entries.Select(entry => Get<ModelRegistry>().OfEntryAsync(Analyst, entry.Id, Token)));
    }

    /// <summary>Returns the champion that was refitted from it.</summary>
    protected async Task<ModelVersion> PromoteAsync(ModelVersion version)
    {
        await Promotions.PromoteAsync(Analyst, version.Id, Token);
        await SettleAsync();
        return (await LiveAsync(version.Horizon)).Champion!.Version;
    }

    protected async Task<DeploymentView> LiveAsync(Horizon horizon) =>
        (await Get<ModelRegistry>().DeploymentsAsync(Analyst, PortfolioId, Token)).Single(live =>
            live.Deployment.Horizon == horizon
        );

    protected async Task<DeploymentView> LiveAsync() =>
        (await Get<ModelRegistry>().DeploymentsAsync(Analyst, PortfolioId, Token))[0];

    protected async Task ConfigureAsync(LiveSettings settings) =>
        await Promotions.ConfigureAsync(Analyst, (await LiveAsync()).Deployment.Id, settings, Token);

    protected async Task<List<IssuedForecast>> IssuedAsync()
    {
        await using PlatformDb db = Open();
        return await db.IssuedForecasts.OrderBy(forecast => forecast.Number).ToListAsync(Token);
    }

    /// <summary>Checks each value and quantile of the forecasts against the first origins of one backtest on the latest data.</summary>
    /// <param name="entry">An id, then any settings.</param>
    protected async Task<Scorecard> AssertAsInBacktestAsync(
        List<IssuedForecast> issued,
        Split split,
        ForecastSpec spec,
        string entry
    )
    {
        static float[] Values(IEnumerable<MeterForecast> all) =>
            [.. all.SelectMany(each => each.Quantiles.Prepend(each.Values)).SelectMany(row => row.Values.ToArray())];

        await using PlatformDb db = Open();
        Dataset all = await db.ReadDatasetAsync(
            PortfolioId,
            (await db.LatestVersionAsync(PortfolioId, Token))!.Number,
            null,
            Token
        );
        var backtest = new Backtest(all, split, spec, seed: 0, TargetWeather.Issued);
        string[] parts = entry.Split(' ', 2);
        Entry model = Models.Entry(parts[0], spec.Horizon, Synthetic.Settings(parts[1]));
        var work = new Work(Threads: 2);
        (ForecastsByLead forecasts, Scorecard scores, _) = backtest.Test(backtest.Train(model, backtest.Plan(model), work), work);
        Assert.NotEmpty(issued);
        foreach ((int origin, IssuedForecast forecast) in issued.Index())
        {
            ForecastSet expected = forecasts.From(origin);
            IssuedSeries[] live =
            [
                .. (await db.ReadMeterForecastsAsync(forecast.Id, Token).ToListAsync(Token)).OrderBy(
                    each => each.Id,
                    StringComparer.Ordinal
                ),
                .. await db.ReadForecastBlockAsync(forecast.Id, 0, Token),
            ];
            Assert.Equal(all.Calendar.Grid.StartOf(expected.Origins[0].Start).ToDateTimeUtc(), forecast.Origin);
            Assert.DoesNotContain(ForecastFacts.Load(forecast.Facts).Fallbacks, kind => 2 * kind.Meters > all.Meters.Count);
            (float[] tested, float[] made) = (
                Values([.. expected.Meters, .. expected.Totals.Select(total => total.Sum)]),
                Values(live.Select(each => each.Forecast))
            );
            Assert.Equal(tested.Length, made.Length);
            int differs = Array.FindIndex([.. tested.Zip(made)], pair =>
                !(Math.Abs(pair.First - pair.Second) <= 1e-5 * Math.Max(1, Math.Abs(pair.First)))
            );
            Assert.True(
                differs < 0,
                $"From {forecast.Origin:s}, value {differs} is {made.ElementAtOrDefault(differs)} live and {tested.ElementAtOrDefault(differs)} in the backtest."
            );
        }

        return scores;
    }

    protected async Task<AlertKind[]> OpenAlertsAsync() =>
        [.. (await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token)).Select(alert => alert.Kind)];

    protected async Task<int> CountAsync<T>(Func<PlatformDb, IQueryable<T>> rows)
    {
        await using PlatformDb db = Open();
        return await rows(db).CountAsync(Token);
    }

    private static DateTimeOffset At(LocalDate day, string time) =>
        London.AtLeniently(day + LocalTime.FromTimeOnly(TimeOnly.Parse(time, CultureInfo.InvariantCulture))).ToDateTimeOffset();

    private async Task<bool> SeesNewJobAsync(HashSet<Guid> seen)
    {
        await using PlatformDb db = Open();
        int before = seen.Count;
        seen.UnionWith(await db.Jobs.Select(job => job.Id).ToListAsync(Token));
        return seen.Count > before;
    }

    // Two look at once, as two portals would.
    protected virtual async Task LookAsync()
    {
        await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Task.Run(() => Get<LiveScheduler>().RunAsync(Token), Token)));
        await Task.WhenAll(
            Enumerable.Range(0, LocksDays ? 2 : 0).Select(_ => Task.Run(() => Get<GateScheduler>().RunAsync(Token), Token))
        );
    }

    /// <summary>Timers go on in real time, so jobs still beat and are dispatched.</summary>
    protected sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

        public override DateTimeOffset GetUtcNow() => Now.ToUniversalTime();
    }
}
