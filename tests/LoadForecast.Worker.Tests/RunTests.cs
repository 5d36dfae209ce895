using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

/// <summary>Runs through MassTransit, the worker and the database.</summary>
public class RunTests : TestPlatform
{
    private const string Endless = "lstm epochs=10000 patience=0 units=128";

    // Its training refuses to start, for the memory that it would take.
    private const string Oversized = "lstm lookback=672 units=512 batch=2048";

    private static readonly Dataset Homes = Synthetic.Homes(count: 20, days: 20);

    private RunLauncher Launcher => Get<RunLauncher>();

    [Fact]
    public async Task A_sharded_run_stores_the_same_model_and_forecasts_as_one_process_makes()
    {
        Guid id = await UploadAndStartAsync("lstm epochs=2");
        await IdleAsync();

        RunView view = await ViewAsync(id);
        var backtest = new Backtest(
            new Dataset(Homes.Calendar.Grid, Homes.Calendar.Zone, Homes.Meters),
            view.Run.Split,
            view.Run.Spec,
            seed: 0
        );
        Entry entry = Models.Entry("lstm", Horizon.Next, Synthetic.Settings("epochs=2"));
        Forecaster local = backtest.Train(entry, backtest.Plan(entry), new Work());
        ForecastsByLead forecasts = backtest.Forecast(local, new Work());
        await using PlatformDb db = Open();

        Assert.Equal((JobState.Succeeded, 3), (view.State, await db.Jobs.CountAsync(job => job.Kind == JobKind.Fit, Token)));
        Assert.Equal(local.Save(), await db.ReadFileAsync((await db.ModelVersions.SingleAsync(Token)).Id, Token));
        Assert.Equal(backtest.Score(forecasts, local.Plan).Meters, view.Entries[0].Report!.Meters);
        Comparison stored = (await Get<RunReports>().CompareAsync(Analyst, id, forecasts.Nearest.Meters[5].MeterId, Token))!;
        Assert.Equal(forecasts.Nearest.Meters[5].Values.Measured(), stored.ForecastByEntry[view.Entries[0].Id].Values.Measured());

        // The upload and the artifact remain. The plan and the shards are gone.
        Assert.Equal(2, await CountFilesAsync());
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
            await Get<PortfolioStore>().SetHolidayRegionAsync(Analyst, PortfolioId, region, Token);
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
        Guid id = await UploadAndStartAsync(Oversized, "week-mean");
        await IdleAsync();

        RunView view = await ViewAsync(id);

        Assert.Equal([JobState.Failed, JobState.Succeeded], view.Entries.Select(entry => entry.State));
        Assert.Contains("more than 4 GB", view.Entries[0].Error);
        Assert.Equal(0, Assert.Single(view.Ranked).Report!.Meters.Skill);

        // The upload and the one artifact remain. The failed entry's plan is gone.
        Assert.Equal(2, await CountFilesAsync());
    }

    [Fact]
    public async Task A_run_shows_a_learning_curve_and_the_time_left_while_it_trains()
    {
        Guid id = await UploadAndStartAsync(Endless);

        RunView? view = null;
        await UntilAsync(async () => (view = await ViewAsync(id)).Entries[0].LiveCurve is { Epochs.Length: > 1 });

        Assert.StartsWith("synthetic-home-", view!.Entries[0].LiveCurve!.Group);
        Assert.All(view.Entries[0].LiveCurve!.Losses, loss => Assert.True(loss is { Training: > 0, Validation: > 0 }));
        Assert.True(view.TimeLeft > TimeSpan.FromMinutes(1));
    }

    [Fact]
    public async Task A_retry_finishes_what_was_cancelled_once_and_leaves_the_rest_alone()
    {
        Guid done = await UploadAndStartAsync("last-week");
        await IdleAsync();
        Guid blocker = await StartRunAsync(Horizon.Next, Endless);
        await TrainingAsync(blocker);
        Guid id = await StartRunAsync(Horizon.Next, "last-week");
        await Launcher.CancelAsync(Analyst, id, Token);
        await Launcher.DeleteAsync(Analyst, blocker, Token);

        await Task.WhenAll(new[] { id, id, done }.Select(run => Task.Run(() => Launcher.RetryAsync(Analyst, run, Token))));
        await IdleAsync();

        await using PlatformDb db = Open();
        Assert.Equal((await ViewAsync(done)).Ranked[0].Report!.Meters, (await ViewAsync(id)).Ranked[0].Report!.Meters);
        Assert.Equal(2, await db.Jobs.CountAsync(job => job.Kind == JobKind.Score, Token));
    }

    [Fact]
    public async Task A_retry_only_scores_an_entry_that_was_already_trained()
    {
        Guid id = await UploadAndStartAsync("last-week");
        await IdleAsync();
        EntryView first = (await ViewAsync(id)).Entries[0];

        // This leaves the entry as a failure of its last stage would have.
        await using PlatformDb db = Open();
        await db.BacktestBlocks.ExecuteDeleteAsync(Token);
        await db.AnalysisBlocks.ExecuteDeleteAsync(Token);
        await db.MeterResults.ExecuteDeleteAsync(Token);
        await db.RunEntries.ExecuteUpdateAsync(set => set.SetProperty(entry => entry.Report, (byte[]?)null), Token);
        await db
            .Jobs.Where(job => job.Kind == JobKind.Score)
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.State, JobState.Failed), Token);
        await Launcher.RetryAsync(Analyst, id, Token);
        await IdleAsync();

        EntryView again = (await ViewAsync(id)).Entries[0];
        Assert.Equal((first.Report!.Meters, first.TrainingTime), (again.Report!.Meters, again.TrainingTime));
    }

    [Fact]
    public async Task Deleting_leaves_nothing_of_a_run_whether_it_has_ended_or_not()
    {
        Guid kept = await UploadAndStartAsync("last-week");
        await IdleAsync();
        await using PlatformDb db = Open();
        async Task<int[]> CountsAsync() =>
            [
                await CountFilesAsync(),
                await db.Jobs.CountAsync(Token),
                await db.RunEntries.CountAsync(Token),
                await db.ModelVersions.CountAsync(Token),
                await db.BacktestBlocks.CountAsync(Token),
                await db.AnalysisBlocks.CountAsync(Token),
                await db.MeterResults.CountAsync(Token),
            ];
        int[] before = await CountsAsync();
        Guid id = await StartRunAsync(Horizon.Next, "week-mean", Endless);
        await UntilAsync(async () => (await ViewAsync(id)).Entries is [{ Report: not null }, { Stage: JobKind.Fit }]);

        await Launcher.DeleteAsync(Analyst, id, Token);

        Assert.Equal(before, await CountsAsync());
        Assert.Equal(kept, Assert.Single(await Get<RunReports>().ListAsync(Analyst, null, 10, Token)).Run.Id);
    }

    [Fact]
    public async Task A_run_covers_only_the_meters_that_were_selected()
    {
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
        string[] ids = [Homes.Meters[3].Id, Homes.Meters[7].Id];

        Guid id = await Launcher.StartAsync(
            Analyst,
            PortfolioId,
            new RunRequest(Horizon.Day, [new("week-mean")]) { Meters = new() { Ids = ids } },
            Token
        );
        await IdleAsync();

        await using PlatformDb db = Open();
        Series total = (await Get<RunReports>().CompareAsync(Analyst, id, Meter.TotalId, Token))!.Actual;
        Assert.Equal(ids, await db.MeterResults.Select(result => result.MeterId).OrderBy(meter => meter).ToListAsync(Token));
        Assert.Equal(Homes.Meters[3].Load[total.First] + Homes.Meters[7].Load[total.First], total[total.First], tolerance: 1e-5);
    }

    [Fact]
    public async Task A_run_keeps_its_own_copy_of_a_saved_grouping_and_refuses_one_that_has_seen_the_test()
    {
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
        GroupingStore groupings = Get<GroupingStore>();
        Guid grouping = await groupings.DraftAsync(
            Analyst,
            PortfolioId,
            new GroupingRule(GroupingKind.KMeans, 2),
            lastDay: new DateOnly(2024, 1, 23),
            Token
        );
        await IdleAsync();
        await groupings.NameAsync(Analyst, grouping, "Shapes", Token);
        Grouping saved = (await groupings.GetAsync(Analyst, grouping, Token)).Study!.Grouping;
        var request = new RunRequest(Horizon.Next, [new("knn") { SavedGrouping = "Shapes" }]);

        InputException leak = await Assert.ThrowsAsync<InputException>(() =>
            Launcher.StartAsync(Analyst, PortfolioId, request with { DelayHours = 1 }, Token)
        );
        Guid id = await Launcher.StartAsync(Analyst, PortfolioId, request, Token);
        await groupings.DeleteAsync(Analyst, grouping, Token);
        await IdleAsync();

        ScoredEntry entry = (await Get<RunReports>().ReportAsync(Analyst, id, Token))!.Winner;
        Assert.Contains(
            "made from readings up to 2024-01-23, but the first forecast may know only those up to 2024-01-22",
            leak.Message
        );
        Assert.Equal("knn (groups=Shapes)", entry.Entry.Label);
        Assert.Equal(
            saved.Groups.Select(group => (group.Name, group.Meters.Count)),
            entry.Analysis.ByGroup!.Parts.Select(part => (part.Errors.Name, part.Meters))
        );
        await Launcher.DeleteAsync(Analyst, id, Token);
        Assert.Equal(1, await CountFilesAsync());
    }

    [Fact]
    public async Task Cancelling_frees_the_worker_for_the_next_run()
    {
        Guid endless = await UploadAndStartAsync(Endless);
        await TrainingAsync(endless);

        await Launcher.CancelAsync(Analyst, endless, Token);
        Guid next = await StartRunAsync(Horizon.Day, "week-mean");
        await IdleAsync();

        Assert.Equal((JobState.Cancelled, JobState.Succeeded), ((await ViewAsync(endless)).State, (await ViewAsync(next)).State));

        // The upload and the second run's artifact remain. The cancelled run's plan is gone.
        Assert.Equal(2, await CountFilesAsync());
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
        var query = new ResultQuery((await ViewAsync(id)).Entries[0].Id, "HOME-02", ResultOrder.Id, Page: 1, PageSize: 5);

        Assert.Equal("synthetic-home-020", Assert.Single((await Get<RunMeters>().FindAsync(Analyst, id, query, Token)).Items).Id);
        Assert.Empty((await Get<RunMeters>().FindAsync(Rival, id, query, Token)).Items);
        Assert.Empty(await reports.ListAsync(Rival, PortfolioId, 10, Token));
        await Assert.ThrowsAsync<NotFoundException>(() => reports.GetAsync(Rival, id, Token));
        await Assert.ThrowsAsync<NotFoundException>(() => reports.ReportAsync(Rival, id, Token));
        Assert.Null(await reports.CompareAsync(Rival, id, Meter.TotalId, Token));
        await Assert.ThrowsAsync<NotFoundException>(() =>
            Get<RunDownloads>().OpenAsync(Rival, id, RunDownloads.WorkbookFile, null, null, ImbalancePrices.Example, Token)
        );
        foreach (var change in new[] { Launcher.CancelAsync, Launcher.RetryAsync, Launcher.DeleteAsync })
        {
            await Assert.ThrowsAsync<NotFoundException>(() => change(Rival, id, Token));
            await Assert.ThrowsAsync<ForbiddenException>(() => change(Analyst with { Role = Role.Viewer }, id, Token));
        }
    }

    protected override void Configure(IServiceCollection services) =>
        services.AddEmbeddedWorker().Configure<WorkerSettings>(worker => worker.TrainingSlots = 2);

    private async Task<Guid> UploadAndStartAsync(params string[] entries)
    {
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
        return await StartRunAsync(Horizon.Next, entries);
    }

    private async Task<int> CountFilesAsync()
    {
        await using PlatformDb db = Open();
        return await db.FileChunks.Select(chunk => chunk.FileId).Distinct().CountAsync(Token);
    }

    private Task TrainingAsync(Guid id) =>
        UntilAsync(async () =>
            (await ViewAsync(id))
                .Entries[0]
                .Jobs.Count(job => job is { Kind: JobKind.Fit, State: JobState.Running, Progress: > 0 }) == 2
        );

    private Task<RunView> ViewAsync(Guid id) => Get<RunReports>().GetAsync(Analyst, id, Token);
}
