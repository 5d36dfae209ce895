using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Worker.Tests.Live;

public class ForecastStatusTests : SmallLiveTest
{
    [Fact]
    public async Task Newer_data_supersedes_a_forecast_and_its_undo_withdraws_that_one_and_brings_another()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await UploadDaysAsync(Sites.WithMeters([Sites.Meters[0] with { Id = "wrong" }]), Start.PlusDays(-9), Start.PlusDays(-1));
        await SettleAsync();
        await AssertAsync(current: 1, ForecastStatus.Superseded, ForecastStatus.Current);

        await ConfigureAsync(new LiveSettings { ForecastsOnUpload = false, ForecastAt = null });
        await Get<DataHistory>()
            .UndoAsync(Analyst, (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[0].Upload.Id, Token);
        await AssertAsync(current: 0, ForecastStatus.Current, ForecastStatus.Withdrawn);

        await SettleAsync();
        await AssertAsync(current: 2, ForecastStatus.Superseded, ForecastStatus.Withdrawn, ForecastStatus.Current);
    }

    [Fact]
    public async Task A_roll_back_and_a_stop_withdraw_what_is_still_ahead()
    {
        ModelVersion[] versions = await BeginAsync("last-week", "last-value");
        ModelVersion first = await PromoteAsync(versions[0]);
        await PromoteAsync(versions[1]);
        await Promotions.RollBackAsync(Analyst, first.Id, Token);
        await SettleAsync();
        await AssertAsync(current: 2, ForecastStatus.Superseded, ForecastStatus.Withdrawn, ForecastStatus.Current);

        await Promotions.StopAsync(Analyst, (await LiveAsync()).Deployment.Id, Token);
        await AssertAsync(current: null, ForecastStatus.Withdrawn, ForecastStatus.Withdrawn, ForecastStatus.Withdrawn);

        await WaitUntilAsync(Start.PlusDays(2), "01:00");
        Assert.Equal(
            ForecastStatus.Past,
            (await Get<LiveForecasts>().GetAsync(Analyst, (await IssuedAsync())[2].Id, Token)).Line.Status
        );
    }

    private async Task AssertAsync(int? current, params ForecastStatus[] statuses)
    {
        List<IssuedForecast> issued = await IssuedAsync();
        (LiveForecasts forecasts, Guid deployment) = (Get<LiveForecasts>(), issued[0].DeploymentId);
        Guid? expected = current is { } index ? issued[index].Id : null;
        ComingWeek coming = (await Get<ComingWeeks>().GetAsync(Analyst, PortfolioId, null, Token))!;

        Assert.Equal(
            statuses,
            (await forecasts.ListAsync(Analyst, deployment, 1, Token)).Items.Reverse().Select(line => line.Status)
        );
        Assert.Equal(expected, await forecasts.CurrentAsync(Analyst, deployment, Token));
        Assert.Equal(expected, coming.Week.Sources.SingleOrDefault()?.Line.Forecast.Id);
    }
}
