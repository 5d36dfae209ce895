using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>Horizons with several leads give live what they give in a backtest, with each lead's state carried and scored.</summary>
public class HorizonReplayTests : SmallLiveTest
{
    private const string Model = "gbm trees=20 samples=5000 online=true eta=0.2 reconcile=true";

    [Fact]
    public async Task Three_days_from_each_of_seven_mornings_over_a_clock_change()
    {
        const int Origins = 7;
        var spec = new ForecastSpec(Horizon.Days(3), 24, new TimeOnly(10, 0));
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
        await CatchUpAsync(Origins + 3);

        // A backtest cuts its spans off at the end of the test, so this one goes on for two more days.
        await AssertAsInBacktestAsync(
            issued,
            new Split(Sites.FirstDay, Start.PlusDays(1), Start.PlusDays(Origins + 2)),
            spec,
            Model
        );
        MonitorView monitor = await Get<LiveMonitor>().GetAsync(Analyst, issued[0].DeploymentId, 30, Token);
        Assert.Equal((Origins, Origins), (issued.Count, monitor.Days.Count));

        // Each lead has met the day of 23 hours once.
        Assert.Equal(Enumerable.Repeat((Origins * 24) - 1L, 3), monitor.Leads.Select(lead => lead.Total.Points));
        Assert.Equal(LiveError.Sum(monitor.Days.Select(day => day.Total)).Wape!.Value, monitor.Leads[0].Total.Wape!.Value, 1e-9);
    }

    [Fact]
    public async Task Four_hours_from_each_of_six_full_hours()
    {
        var spec = new ForecastSpec(Horizon.Hours(4), DelayHours: 1);
        int midnight = Sites.Calendar.StartOf(Start);
        async Task ReceiveAsync(int from, int until)
        {
            Clock.Now = (Sites.Calendar.Grid.StartOf(until) + Duration.FromMinutes(20)).ToDateTimeOffset();
            await UploadAsync(Sites.Between(from, until).ToCsv());
            await SettleAsync();
        }

        await ReceiveAsync(Sites.First, midnight - 1);
        await PromoteAsync((await BacktestAsync(spec, Model))[0]);
        foreach (int hour in Enumerable.Range(midnight, 5))
        {
            await ReceiveAsync(hour - 1, hour);
        }

        List<IssuedForecast> issued = await IssuedAsync();
        await ReceiveAsync(midnight + 4, midnight + 24);

        await AssertAsInBacktestAsync(issued, new Split(Sites.FirstDay, Start, Start), spec, Model);
        Assert.Equal(
            Enumerable.Range(0, 6).Select(hour => (Midnight(Start).AddHours(hour), Midnight(Start).AddHours(hour + 4))),
            issued.Select(forecast => (forecast.Origin, forecast.End))
        );

        // The third hour of each is 02:00 to 07:00.
        MonitorView monitor = await Get<LiveMonitor>().GetAsync(Analyst, issued[0].DeploymentId, 30, Token);
        Assert.Equal([6, 6, 6, 6], monitor.Leads.Select(lead => lead.Total.Points));
        Assert.Equal(
            Sites.Meters.Sum(meter => Enumerable.Range(midnight + 2, 6).Sum(step => meter.Load[step])),
            monitor.Leads[2].Total.Energy,
            0.05
        );
        Assert.Null((await LiveAsync()).Deployment.NextForecastAt);
        Assert.Contains(
            "Leave the day out",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    Get<LiveForecasts>().OrderAsync(Analyst, issued[0].DeploymentId, Start.PlusDays(2), Token)
                )
            ).Message
        );
    }
}
