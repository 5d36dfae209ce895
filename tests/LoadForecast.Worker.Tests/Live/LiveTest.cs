using System.Globalization;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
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

    protected SetClock Clock { get; } = new();

    protected Promotions Promotions => Get<Promotions>();

    protected static DateTime Midnight(LocalDate day) => day.AtStartOfDayInZone(London).ToDateTimeUtc();

    protected override void Configure(IServiceCollection services)
    {
        services.AddSingleton<TimeProvider>(Clock).AddEmbeddedWorker();
        services.Remove(services.Single(service => service.ImplementationType == typeof(PeriodicTasks)));
    }

    /// <summary>Lets all that is due happen. Two schedulers look at once, as two portals would.</summary>
    protected async Task SettleAsync()
    {
        for (int before = -1, jobs; (jobs = await CountAsync(db => db.Jobs)) != before; before = jobs)
        {
            await IdleAsync();
            await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Task.Run(() => Get<LiveScheduler>().RunAsync(Token), Token)));
        }
    }

    protected Task WaitUntilAsync(LocalDate day, string time)
    {
        Clock.Now = London
            .AtLeniently(day + LocalTime.FromTimeOnly(TimeOnly.Parse(time, CultureInfo.InvariantCulture)))
            .ToDateTimeOffset();
        return SettleAsync();
    }

    protected Task<Guid> UploadDaysAsync(Dataset data, LocalDate from, LocalDate to) =>
        UploadAsync(data.Between(data.Calendar.StartOf(from), data.Calendar.EndOf(to)).ToCsv());

    /// <summary>Runs the entries, each an id and then any settings, and returns their versions in order.</summary>
    protected async Task<ModelVersion[]> BacktestAsync(double delayHours, params string[] entries)
    {
        await IdleAsync();
        EntryRequest[] requests =
        [
            .. entries
                .Select(entry => $"{entry} ".Split(' ', 2))
                .Select(parts => new EntryRequest(parts[0], Synthetic.Settings(parts[1]))),
        ];
        Guid run = await Get<RunLauncher>()
            .StartAsync(Analyst, PortfolioId, new RunRequest(Horizon.Day, requests) { DelayHours = delayHours }, Token);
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
        return (await LiveAsync()).Champion!.Version;
    }

    protected async Task<DeploymentView> LiveAsync() =>
        (await Get<ModelRegistry>().DeploymentsAsync(Analyst, PortfolioId, Token))[0];

    protected async Task ConfigureAsync(LiveSettings settings) =>
        await Promotions.ConfigureAsync(Analyst, (await LiveAsync()).Deployment.Id, settings, Token);

    protected async Task<List<IssuedForecast>> IssuedAsync()
    {
        await using PlatformDb db = Open();
        return await db.IssuedForecasts.OrderBy(forecast => forecast.Number).ToListAsync(Token);
    }

    protected async Task<AlertKind[]> OpenAlertsAsync() =>
        [.. (await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token)).Select(alert => alert.Kind)];

    protected async Task<int> CountAsync<T>(Func<PlatformDb, IQueryable<T>> rows)
    {
        await using PlatformDb db = Open();
        return await rows(db).CountAsync(Token);
    }

    /// <summary>Timers go on in real time, so jobs still beat and are dispatched.</summary>
    protected sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

        public override DateTimeOffset GetUtcNow() => Now.ToUniversalTime();
    }
}
