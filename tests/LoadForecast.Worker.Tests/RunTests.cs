using LoadForecast.Core;
using LoadForecast.Core.Backtests;
using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

/// <summary>Runs through MassTransit, the worker and the database.</summary>
public class RunTests : TestPlatform
{
    private const string Endless = "lstm epochs=10000 patience=0 units=128";

    private static readonly Dataset Homes = Synthetic.Homes(count: 20, days: 20);

    [Fact]
    public async Task A_sharded_run_stores_the_same_model_and_forecasts_as_one_process_makes()
    {
        Guid id = await UploadAndStartAsync("lstm epochs=2");
        await IdleAsync();

        RunView view = await ViewAsync(id);
        var backtest = new Backtest(
            new Dataset(Homes.Calendar.Grid, Homes.Calendar.Zone, Homes.Meters),
            view.Run.Split,
            view.Run.Task,
            seed: 0
        );
        Entry entry = Models.Entry("lstm", Horizon.Next, Synthetic.Settings("epochs=2"));
        Forecaster local = backtest.Train(entry, backtest.Plan(entry), new Work());
        ForecastSet forecasts = backtest.Forecast(local, new Work());
        await using PlatformDb db = Open();

        Assert.Equal((JobState.Succeeded, 3), (view.State, view.Entries[0].Jobs.Count(job => job.Kind == JobKind.Fit)));
        Assert.Equal(local.Save(), await db.ReadFileAsync((await db.ModelVersions.SingleAsync(Token)).ArtifactId, Token));
        Assert.Equal(backtest.Score(forecasts, local.Plan).Meters, view.Entries[0].Report!.Meters);
        Comparison stored = (await Get<RunReports>().CompareAsync(Analyst, id, forecasts.Meters[5].MeterId, Token))!;
        Assert.Equal(forecasts.Meters[5].Values.Measured(), stored.ForecastByEntry[view.Entries[0].Id].Values.Measured());

        // The upload and the artifact remain. The plan and the shards are gone.
        Assert.Equal(2, await db.FileChunks.Select(chunk => chunk.FileId).Distinct().CountAsync(Token));
    }

    [Fact]
    public async Task A_run_keeps_the_holiday_region_that_it_started_with()
    {
        await UploadAsync(Synthetic.Homes(count: 2, days: 20).ToCsv());
        await IdleAsync();
        List<Guid> ids = [];

        // 15 January is a holiday in the US alone. Each change comes while the run before it is still open.
        foreach (string region in new[] { "us", "", "US" })
        {
            await Get<PortfolioBook>().SetHolidayRegionAsync(Analyst, PortfolioId, region, Token);
            ids.Add(await StartRunAsync(Horizon.Day, "lstm epochs=2"));
        }

        await IdleAsync();

        RunView[] views = await Task.WhenAll(ids.Select(ViewAsync));
        Assert.Equal(["US", null, "US"], views.Select(view => view.Run.HolidayRegion));
        Assert.Equal(views[0].Entries[0].Report!.Meters, views[2].Entries[0].Report!.Meters);
        Assert.NotEqual(views[0].Entries[0].Report!.Meters, views[1].Entries[0].Report!.Meters);
    }

    [Fact]
    public async Task One_failed_entry_says_why_and_leaves_the_others_results()
    {
        Guid id = await UploadAndStartAsync("knn grouping=attribute attribute=tariff", "week-mean");
        await IdleAsync();

        RunView view = await ViewAsync(id);

        Assert.Equal([JobState.Failed, JobState.Succeeded], view.Entries.Select(entry => entry.State));
        Assert.Contains("needs meter attributes", view.Entries[0].Error);
        Assert.Equal(0, Assert.Single(view.Ranked).Report!.Meters.Skill);
    }

    [Fact]
    public async Task Cancelling_frees_the_worker_for_the_next_run()
    {
        Guid endless = await UploadAndStartAsync(Endless);
        await TrainingAsync(endless);

        await Get<RunLauncher>().CancelAsync(Analyst, endless, Token);
        Guid next = await StartRunAsync(Horizon.Day, "week-mean");
        await IdleAsync();

        Assert.Equal((JobState.Cancelled, JobState.Succeeded), ((await ViewAsync(endless)).State, (await ViewAsync(next)).State));
    }

    [Fact]
    public async Task Training_that_a_restart_interrupts_is_taken_up_again()
    {
        Guid id = await UploadAndStartAsync(Endless);
        await TrainingAsync(id);

        await RestartAsync();

        await UntilAsync(async () =>
            (await ViewAsync(id)).Entries[0].Jobs.Any(job => job is { State: JobState.Running, Attempt: 2 })
        );
        Assert.All((await ViewAsync(id)).Entries[0].Jobs, job => Assert.Equal(0, job.Losses));
    }

    [Fact]
    public async Task A_run_that_cannot_work_is_refused_and_saves_nothing()
    {
        Assert.Contains(
            "no readings yet",
            (await Assert.ThrowsAsync<InputException>(() => StartRunAsync(Horizon.Day, "week-mean"))).Message
        );
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();

        Assert.Contains(
            "Unknown model 'prophet'",
            (await Assert.ThrowsAsync<InputException>(() => StartRunAsync(Horizon.Day, "week-mean", "prophet"))).Message
        );
        Assert.Contains(
            "no option 'depth'",
            (await Assert.ThrowsAsync<InputException>(() => StartRunAsync(Horizon.Day, "lstm depth=2"))).Message
        );
        Assert.Empty(await Get<RunReports>().ListAsync(Analyst, null, 10, Token));
    }

    [Fact]
    public async Task Another_tenant_finds_nothing_of_a_run()
    {
        Guid id = await UploadAndStartAsync("week-mean");
        await IdleAsync();
        RunReports reports = Get<RunReports>();

        Assert.Equal(["synthetic-home-020"], await reports.FindMetersAsync(Analyst, id, "HOME-02", Token));
        Assert.Empty(await reports.FindMetersAsync(Rival, id, "", Token));
        Assert.Empty(await reports.ListAsync(Rival, PortfolioId, 10, Token));
        await Assert.ThrowsAsync<NotFoundException>(() => reports.GetAsync(Rival, id, Token));
        await Assert.ThrowsAsync<NotFoundException>(() => reports.CompareAsync(Rival, id, Meter.TotalId, Token));
        await Assert.ThrowsAsync<NotFoundException>(() => Get<RunLauncher>().CancelAsync(Rival, id, Token));
    }

    protected override void Configure(IServiceCollection services) =>
        services.AddEmbeddedWorker().Configure<WorkerSettings>(worker => worker.TrainingSlots = 2);

    private async Task<Guid> UploadAndStartAsync(params string[] entries)
    {
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
        return await StartRunAsync(Horizon.Next, entries);
    }

    private Task TrainingAsync(Guid id) =>
        UntilAsync(async () =>
            (await ViewAsync(id))
                .Entries[0]
                .Jobs.Count(job => job is { Kind: JobKind.Fit, State: JobState.Running, Progress: > 0 }) == 2
        );

    private Task<RunView> ViewAsync(Guid id) => Get<RunReports>().GetAsync(Analyst, id, Token);
}
