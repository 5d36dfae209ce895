using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class RetrainedRunTests : TestPlatform
{
    private static readonly Dataset Homes = Synthetic.Homes(count: 3, days: 70);

    [Fact]
    public async Task A_run_that_retrains_scores_as_one_process_does_and_keeps_only_its_first_fit()
    {
        Guid id = await StartAsync(everyDays: 5);
        await IdleAsync();

        RunReport report = (await Get<RunReports>().ReportAsync(Analyst, id, Token))!;
        var backtest = new Backtest(
            new Dataset(Homes.Calendar.Grid, Homes.Calendar.Zone, Homes.Meters),
            report.Run.Split,
            report.Run.Spec,
            seed: 0
        );
        Entry entry = Models.Entry("gbm", Horizon.Day, Synthetic.Settings("trees=5"));
        Forecaster[] fits =
        [
            .. report.Run.Schedule.Days.Select(day => backtest.Train(entry, backtest.Plan(entry, null, day), new Work())),
        ];

        Assert.Equal((backtest with { Refits = fits[1..] }).Test(fits[0], new Work()).Scores.Meters, report.Winner.Report.Meters);
        Assert.NotEqual(backtest.Test(fits[0], new Work()).Scores.Meters, report.Winner.Report.Meters);
        Assert.EndsWith("Each model was fitted 3 times: before the test, and then every 5 days.", report.Verdict.Known);
        await AssertOnlyFirstFitIsKeptAsync();
    }

    [Fact]
    public async Task A_retry_fits_the_refits_again_and_keeps_a_first_fit_that_was_finished()
    {
        Guid id = await StartAsync(everyDays: 5);
        await IdleAsync();
        EntryView whole = (await Get<RunReports>().GetAsync(Analyst, id, Token)).Entries[0];

        // As a cancel during scoring leaves it.
        await using PlatformDb db = Open();
        await db.RunEntries.ExecuteUpdateAsync(set => set.SetProperty(entry => entry.Report, (byte[]?)null), Token);
        await db
            .Jobs.Where(job => job.Kind == JobKind.Score)
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.State, JobState.Cancelled), Token);
        await Get<RunLauncher>().RetryAsync(Analyst, id, Token);
        await IdleAsync();

        Assert.Equal(whole.Report!.Meters, (await Get<RunReports>().GetAsync(Analyst, id, Token)).Entries[0].Report!.Meters);
        Assert.Equal(3, await db.Jobs.CountAsync(job => job.Kind == JobKind.Join, Token));
        await AssertOnlyFirstFitIsKeptAsync();
    }

    [Theory]
    [InlineData(0, "every 1 to 365 days")]
    [InlineData(1, "60 times, and a run allows 53")]
    public async Task A_schedule_that_cannot_be_is_refused(int everyDays, string message) =>
        Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(() => StartAsync(everyDays, testDays: 60))).Message);

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private async Task<Guid> StartAsync(int everyDays, int testDays = 14)
    {
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
        var request = new RunRequest(Horizon.Day, [new EntryRequest("gbm", Synthetic.Settings("trees=5"))])
        {
            TestFrom = Homes.LastDay.PlusDays(1 - testDays),
            RetrainEveryDays = everyDays,
        };
        return await Get<RunLauncher>().StartAsync(Analyst, PortfolioId, request, Token);
    }

    // The other file is the upload.
    private async Task AssertOnlyFirstFitIsKeptAsync()
    {
        await using PlatformDb db = Open();
        Assert.Equal(
            (1, 2),
            (
                await db.ModelVersions.CountAsync(Token),
                await db.FileChunks.Select(chunk => chunk.FileId).Distinct().CountAsync(Token)
            )
        );
    }
}
