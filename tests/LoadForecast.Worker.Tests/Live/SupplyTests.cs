using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Summaries;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Customers;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

public class SupplyTests : SmallLiveTest
{
    private static readonly Contract None = new([], null);

    private ContractStore Contracts => Get<ContractStore>();

    [Fact]
    public async Task While_customers_come_and_go_live_forecasts_and_their_scores_are_the_backtests()
    {
        const string Model = "gbm trees=20 samples=5000 reconcile=true";
        const int Origins = 5;
        var spec = new ForecastSpec(Horizon.Day, 24, new TimeOnly(10, 0));
        await UploadAsync(
            $"meter_id,supply_from,supply_to,annual_kwh\n{Sites.Meters[0].Id},,{Start.PlusDays(2):uuuu-MM-dd},\njoiner,{Start.PlusDays(2):uuuu-MM-dd},,50000",
            UploadKind.Attributes
        );
        ModelVersion version = (await BeginAsync(spec, Model))[0];
        await WaitUntilAsync(Start, "10:00");
        await PromoteAsync(version);
        await ConfigureAsync((await LiveAsync()).Deployment.Settings with { RetrainsOnDrift = false });
        foreach (int day in Enumerable.Range(1, Origins - 1))
        {
            await CatchUpAsync(day);
            await WaitUntilAsync(Start.PlusDays(day), "10:00");
        }

        List<IssuedForecast> issued = await IssuedAsync();
        await CatchUpAsync(Origins + 1);

        var scores = await AssertAsInBacktestAsync(
            issued,
            new Split(Sites.FirstDay, Start.PlusDays(1), Start.PlusDays(Origins)),
            spec,
            Model
        );
        Assert.Equal(
            [(4, 0, 0), (5, 1, 0), (4, 1, 1), (4, 1, 1), (4, 1, 1)],
            issued
                .Select(each => ForecastFacts.Load(each.Facts))
                .Select(facts => (facts.Meters, facts.Customers!.Joiners, facts.Customers.OutOfSupply))
        );
        MonitorView monitor = await Get<LiveMonitor>().GetAsync(Analyst, issued[0].DeploymentId, 30, Token);
        Assert.Equal(scores.Totals[0].SumOfForecasts.Wape!.Value, monitor.Leads[0].Total.Wape!.Value, 1e-3);
    }

    [Fact]
    public async Task A_change_on_a_meters_page_reaches_the_forecast_and_the_overview_and_can_be_undone()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        string id = Sites.Meters[0].Id;
        var leaving = new Contract([new SupplyPeriod(null, Start.PlusDays(-1))], null);
        async Task<(int, int)> CountsAsync()
        {
            await SettleAsync();
            CustomerBook book = (await Get<MeterStore>().DigestAsync(Analyst, PortfolioId, Token))!.Digest.Customers!;
            return (ForecastFacts.Load((await IssuedAsync())[^1].Facts).Meters, book.InSupply);
        }

        await Contracts.SetAsync(Analyst, PortfolioId, id, None, leaving, Token);
        Assert.Equal((3, 3), await CountsAsync());

        // A second tab still shows the meter without dates.
        Assert.Contains(
            "changed meanwhile",
            (
                await Assert.ThrowsAsync<InputException>(() => Contracts.SetAsync(Analyst, PortfolioId, id, None, None, Token))
            ).Message
        );

        await Get<DataHistory>()
            .UndoAsync(Analyst, (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[0].Upload.Id, Token);
        Assert.Equal((4, 4), await CountsAsync());
    }

    [Fact]
    public async Task Files_add_periods_and_the_page_replaces_them()
    {
        await UploadAsync("meter_id,supply_from,tariff\na,2024-01-01,ToU", UploadKind.Attributes);
        await UploadAsync("meter_id,supply_to\na,2024-03-31", UploadKind.Attributes);
        await UploadAsync("meter_id,supply_from,annual_kwh\na,2024-09-01,3000", UploadKind.Attributes);
        await IdleAsync();
        Contract stated = await Contracts.GetAsync(Analyst, PortfolioId, "a", Token);
        Assert.Equal(
            [new(new LocalDate(2024, 1, 1), new LocalDate(2024, 3, 31)), new(new LocalDate(2024, 9, 1), null)],
            stated.Periods
        );

        var wanted = new Contract([stated.Periods[1]], null);
        await Contracts.SetAsync(Analyst, PortfolioId, "a", stated, wanted, Token);
        await IdleAsync();

        Assert.True(wanted.SaysTheSameAs(await Contracts.GetAsync(Analyst, PortfolioId, "a", Token)));
    }
}
