using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;

namespace LoadForecast.Worker.Tests.Live;

public class OrderTests : SmallLiveTest
{
    private static readonly ForecastSpec AtTen = new(Horizon.Day, 24, new TimeOnly(10, 0));

    [Fact]
    public async Task The_last_day_that_is_served_comes_from_the_model_and_the_next_is_refused_with_a_remedy()
    {
        await PromoteAsync((await BeginAsync(AtTen, "vanilla"))[0]);

        // The readings end at the start, which is the cut-off of day 1. That of day 8 is seven days later.
        Guid served = await OrderAsync(8);
        await SettleAsync();
        Assert.Empty((await Get<LiveForecasts>().GetAsync(Analyst, served, Token)).Facts.Fallbacks);
        Assert.EndsWith("Promote a model with a horizon of 9d or more, or upload newer readings.", await RefusalAsync(9));
        Assert.EndsWith("Choose an earlier day, or upload newer readings.", await RefusalAsync(2_000_000));

        await PromoteAsync((await BacktestAsync(AtTen with { Horizon = Horizon.Days(9) }, "last-week"))[0]);
        Assert.EndsWith("The 9d champion already covers that day: see its forecast from 26 Mar 2024.", await RefusalAsync(9));
        Assert.EndsWith("Start from 29 Mar 2024, whose span covers that day.", await RefusalAsync(12, horizonDays: 9));
    }

    [Fact]
    public async Task Today_and_tomorrow_are_forecast_however_old_the_readings_are()
    {
        await PromoteAsync((await BeginAsync(AtTen, "vanilla"))[0]);
        await WaitUntilAsync(Start.PlusDays(20), "11:00");

        await OrderAsync(20);
        await OrderAsync(21);
        await SettleAsync();

        Assert.Equal(
            [
                (ForecastReason.Schedule, Midnight(Start.PlusDays(21))),
                (ForecastReason.Asked, Midnight(Start.PlusDays(20))),
                (ForecastReason.Asked, Midnight(Start.PlusDays(21))),
            ],
            (await IssuedAsync()).Skip(1).Select(forecast => (forecast.Reason, forecast.Origin))
        );
        Assert.Contains("up to 2 Apr 2024", await RefusalAsync(19));
        Assert.Contains("up to 2 Apr 2024", await RefusalAsync(22));
    }

    [Fact]
    public async Task The_job_refuses_a_day_in_a_gap_that_only_the_readings_show()
    {
        await PromoteAsync((await BeginAsync(AtTen, "last-week"))[0]);
        await WaitUntilAsync(Start.PlusDays(20), "05:00");
        await UploadDaysAsync(Sites, Start.PlusDays(15), Start.PlusDays(19));
        await SettleAsync();

        Guid order = await OrderAsync(12);
        await SettleAsync();

        Job job = (await Get<LiveForecasts>().LatestJobAsync(Analyst, (await LiveAsync()).Deployment.Id, Token))!;
        Assert.Equal((order, JobState.Failed), (job.Id, job.State));
        Assert.Contains("over 7 days later", job.Error);
    }

    [Fact]
    public async Task The_daily_time_follows_the_champions_issue_time_until_somebody_sets_it()
    {
        ModelVersion midnight = (await BeginAsync("last-week"))[0],
            ten = (await BacktestAsync(AtTen, "last-week"))[0];
        async Task<(int, DateTime?)> HourAsync() =>
            (await LiveAsync()).Deployment is var live ? (live.Settings.ForecastAt!.Value.Hour, live.NextForecastAt) : default;
        (int, DateTime?) At(int hour) => (hour, Midnight(Start).AddHours(hour));

        ModelVersion first = await PromoteAsync(midnight);
        Assert.Equal(At(6), await HourAsync());
        await PromoteAsync(ten);
        Assert.Equal(At(10), await HourAsync());
        await Promotions.RollBackAsync(Analyst, first.Id, Token);
        Assert.Equal(At(6), await HourAsync());
        await ConfigureAsync(new LiveSettings { ForecastAt = new TimeOnly(8, 0) });
        await PromoteAsync(ten);
        Assert.Equal(At(8), await HourAsync());
    }

    private async Task<Guid> OrderAsync(int day, int horizonDays = 1) =>
        await Get<LiveForecasts>()
            .OrderAsync(Analyst, (await LiveAsync(Horizon.Days(horizonDays))).Deployment.Id, Start.PlusDays(day), Token);

    private async Task<string> RefusalAsync(int day, int horizonDays = 1) =>
        (await Assert.ThrowsAsync<InputException>(() => OrderAsync(day, horizonDays))).Message;
}
