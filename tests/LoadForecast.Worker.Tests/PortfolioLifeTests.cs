using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class PortfolioLifeTests : TestPlatform
{
    private PortfolioStore Portfolios => Get<PortfolioStore>();

    [Fact]
    public async Task The_sample_is_loaded_once_with_its_attributes_and_never_into_real_data()
    {
        Guid id = await Get<PortfolioLoader>().LoadSampleAsync(Analyst, Token);
        Assert.Equal(id, await Get<PortfolioLoader>().LoadSampleAsync(Analyst, Token));
        await IdleAsync();

        PortfolioSummary summary = (await Get<MeterStore>().SummaryAsync(Analyst, id, Token)).Summary!;
        Assert.Equal((56, 1), (summary.Meters, summary.WeatherShare));
        Assert.Equal(["daytime", "heating", "location", "segment"], summary.Attributes);
        Assert.Equal(
            new string?[7],
            (await Get<UploadInbox>().ListAsync(Analyst, id, Token)).Select(view => view.Upload.Warning)
        );
        WeatherView weather = await Get<WeatherStore>().GetAsync(Analyst, id, Token);
        Assert.Equal([19, 19, 18], weather.Locations.Select(location => location.Meters));
        Assert.Empty(weather.Missing);
        await Portfolios.CreateAsync(Rival, "Sample homes", "UTC", null, isSynthetic: false, Token);
        await Assert.ThrowsAsync<InputException>(() => Get<PortfolioLoader>().LoadSampleAsync(Rival, Token));
    }

    [Fact]
    public async Task Deleting_a_portfolio_in_mid_run_leaves_all_but_the_audit_log_as_it_was_without_it()
    {
        await UploadAsync(Synthetic.Homes(2, 20).ToCsv());
        await IdleAsync();
        await StartRunAsync(Horizon.Day, "week-mean");
        await IdleAsync();
        Dictionary<string, int> before = await RowsAsync();
        Guid doomed = await Get<PortfolioLoader>().LoadSampleAsync(Analyst, Token);
        await IdleAsync();
        Guid grouping = await Get<GroupingStore>()
            .DraftAsync(Analyst, doomed, new GroupingRule(GroupingKind.Random, 60), null, Token);
        await IdleAsync();
        await Get<GroupingStore>().NameAsync(Analyst, grouping, "One pool", Token);
        EntryRequest endless = new("lstm", Synthetic.Settings("epochs=10000 patience=0 forecast_of_sum=false"))
        {
            SavedGrouping = "One pool",
        };
        Guid run = await Get<RunLauncher>()
            .StartAsync(Analyst, doomed, new RunRequest(Horizon.Day, [new("last-week"), endless]), Token);
        await UntilAsync(async () =>
            (await Get<RunReports>().GetAsync(Analyst, run, Token)).Entries
                is [{ State: JobState.Succeeded }, { Stage: JobKind.Fit }]
        );

        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Portfolios.DeleteAsync(Analyst with { Role = Role.Viewer }, doomed, Token)
        );
        await Assert.ThrowsAsync<NotFoundException>(() => Portfolios.DeleteAsync(Rival, doomed, Token));
        await Portfolios.DeleteAsync(Analyst, doomed, Token);

        // Stopping the worker waits for the job that was training.
        await RestartAsync();
        Assert.Equal(before, await RowsAsync());
        await using PlatformDb db = Open();
        Assert.StartsWith("Deleted the portfolio", (await db.AuditEntries.OrderBy(entry => entry.At).LastAsync(Token)).Text);
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private async Task<Dictionary<string, int>> RowsAsync()
    {
        await using PlatformDb db = Open();
        Dictionary<string, int> rows = [];
        foreach (
            string table in db.Model.GetEntityTypes().Select(entity => entity.GetTableName()!).Except([nameof(db.AuditEntries)])
        )
        {
            string count = $"SELECT COUNT(*) AS Value FROM {table}";
            rows[table] = await db.Database.SqlQueryRaw<int>(count).SingleAsync(Token);
        }

        return rows;
    }
}
