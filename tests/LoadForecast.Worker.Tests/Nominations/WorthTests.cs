using LoadForecast.Core.Numerics;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Worker.Tests.Nominations;

/// <summary>Being short loses 30 a MWh throughout, and being long 10.</summary>
public class WorthTests : DeskTest
{
    [Fact]
    public async Task Monitoring_prices_the_locked_days_the_overrides_and_what_a_rival_had_issued_by_the_gate()
    {
        await OpenDeskAsync();
        await UploadPricesAsync();
        await UploadRivalAsync(Tomorrow, "04:00Z", 0.9f);
        await OverrideAsync(Tomorrow, 0, 24, addKwh: 2400);
        await WaitUntilAsync(Start, "10:00");
        await WaitUntilAsync(Start, "11:00");
        await UploadRivalAsync(Tomorrow, "10:01Z", 1);
        await CatchUpAsync(2);

        LiveWorthView view = (await Get<LiveWorth>().GetAsync(Analyst, Live, days: 1, Token))!;

        (float[] actual, float[] model) = (LoadOn(Tomorrow), LoadOn(Tomorrow.PlusDays(-7)));
        double Cost(IEnumerable<float> bought) =>
            actual.Zip(bought, (load, kwh) => load > kwh ? 30.0 * (load - kwh) : 10.0 * (kwh - load)).Sum() / 1000;
        double CostOf(string name) => view.Worth.Contest.Placings.Single(placing => placing.Name == name).Cost!.Value;
        Assert.Equal(Cost(model.Select(kwh => kwh + 100)), CostOf(LiveWorth.Nominated), 0.001);
        Assert.Equal(Cost(model), CostOf(LiveWorth.Model), 0.001);
        Assert.Equal(0.1 * 30 * actual.Sum() / 1000, CostOf("Vendor"), 0.001);
        Assert.Equal(CostOf(LiveWorth.Model) - CostOf(LiveWorth.Nominated), Assert.Single(view.Overrides).Saved!.Value, 0.001);
        Assert.Equal(CostOf(LiveWorth.Nominated), (await DeskAsync(Tomorrow)).Result!.Cost!.Value, 0.001);
    }

    [Fact]
    public async Task A_report_scores_a_rival_that_came_after_its_run_until_that_upload_is_undone()
    {
        await OpenDeskAsync();
        RunReport report = (
            await Get<RunReports>()
                .ReportAsync(Analyst, (await Get<RunReports>().ListAsync(Analyst, PortfolioId, 1, Token))[0].Run.Id, Token)
        )!;
        await UploadRivalAsync(Start.PlusDays(-1), "10:00Z", 1.02f);
        Guid upload = (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))
            .Single(view => view.Upload.Kind == UploadKind.ExternalForecast)
            .Upload.Id;

        Worth worth = (await Get<MarketStore>().WorthAsync(Analyst, report, Token))!;
        await Get<DataHistory>().UndoAsync(Analyst, upload, Token);

        Assert.Equal(
            (24, "Vendor", 2),
            (worth.Contest.Intervals, worth.Ranked.First().Name, Math.Round(worth.Contest.Rival!.Wape!.Value, 3))
        );
        Assert.Null(await Get<MarketStore>().WorthAsync(Analyst, report, Token));
    }

    [Fact]
    public async Task A_deployment_nominates_the_cheapest_quantile_and_blends_in_only_a_credible_rival()
    {
        await OpenDeskAsync();
        await UploadPricesAsync();
        await UploadRivalAsync(Tomorrow, "03:00Z", 1);
        await Editor.SetTermsAsync(
            Analyst,
            Live,
            new()
            {
                Quantile = NominationTerms.Cheapest,
                Rival = "Vendor",
                RivalShare = 0.25,
            },
            Token
        );

        NominatedDay blended = await DayAsync(Tomorrow);
        await UploadRivalAsync(Tomorrow, "04:00Z", 1000);
        NominatedDay alone = await DayAsync(Tomorrow);

        float[] p75 = blended.Forecast.Quantiles[QuantileLevels.P75];
        AssertNear(p75.Select((kwh, hour) => kwh + (0.25f * (LoadOn(Tomorrow)[hour] - blended.Forecast.Kwh[hour]))), blended.Kwh);
        Assert.Equal(p75, alone.Kwh);
        Assert.Equal("The forecast's p75, without Vendor, which is too far from it", alone.Basis);
    }

    private async Task UploadPricesAsync()
    {
        await UploadAsync(
            $"timestamp,day_ahead,short,long\n{string.Concat(Enumerable.Range(-24 * 20, 24 * 25).Select(hour => $"{Midnight(Start).AddHours(hour):s}Z,-5,25,-15\n"))}",
            UploadKind.Prices
        );
        await SettleAsync();
    }
}
