using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>A few readings of a day are not the day.</summary>
public class SliverTests : SmallLiveTest
{
    [Theory]
    [InlineData(1, 24)]
    [InlineData(4, 13)]
    public async Task A_day_is_scored_once_enough_of_it_is_measured_and_again_as_the_rest_comes(int meters, int hours)
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await WaitUntilAsync(Start.PlusDays(3), "05:00");
        int first = Sites.Calendar.StartOf(Start.PlusDays(1));

        // The day after is whole, so only the day's own readings can hold it back.
        await UploadDaysAsync(Sites, Start.PlusDays(2), Start.PlusDays(2));
        async Task<long?> PointsAfterAsync(int count, int length)
        {
            await UploadAsync(Sites.WithMeters(Sites.Meters.Take(count)).Between(first, first + length).ToCsv());
            await SettleAsync();
            long? points = (await DaysAsync()).SingleOrDefault()?.Meters.Points;
            Assert.Equal(
                points,
                (await Get<LiveForecasts>().GetAsync(Analyst, (await IssuedAsync())[0].Id, Token)).Line.Score?.Meters.Points
            );
            return points;
        }

        Assert.Null(await PointsAfterAsync(meters, hours));
        Assert.Equal((3 * 24) + (meters == 4 ? hours : 0), await PointsAfterAsync(3, 24));
        Assert.Equal(4 * 24, await PointsAfterAsync(4, 24));
    }

    [Fact]
    public async Task Joiners_without_readings_do_not_keep_a_day_from_being_scored()
    {
        await UploadAsync(
            $"meter_id,annual_kwh\n{string.Join('\n', Enumerable.Range(0, 6).Select(joiner => $"joiner-{joiner},5000"))}",
            UploadKind.Attributes
        );
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await CatchUpAsync(2);

        Assert.Equal(4 * 24, (await DaysAsync())[0].Meters.Points);
    }

    [Fact]
    public async Task The_first_hours_of_a_day_are_not_yet_its_score()
    {
        await PromoteAsync((await BeginAsync(new ForecastSpec(Horizon.Hours(1)), "last-week"))[0]);
        await WaitUntilAsync(Start, "08:00");
        await UploadAsync(Sites.Between(Sites.Calendar.StartOf(Start), Sites.Calendar.StartOf(Start) + 8).ToCsv());
        await SettleAsync();
        Assert.Equal(1, await CountAsync(db => db.ForecastScores));
        Assert.Empty(await DaysAsync());

        await CatchUpAsync(1);
        Assert.Equal(2 * 4, Assert.Single(await DaysAsync()).Meters.Points);
    }

    [Fact]
    public void A_sliver_that_an_earlier_release_scored_is_read_as_unscored()
    {
        var error = new LiveError(12, 10, 9, 9, 9, 0);

        Assert.Null(LiveScore.Load(new LiveScore(error, error, 1440, []).Save()).Total.Wape);
        Assert.Equal(90, LiveScore.Load(new LiveScore(error, error, 24, []).Save()).Total.Wape);
    }

    [Fact]
    public async Task Mornings_alone_raise_no_drift_and_decide_no_trial()
    {
        ModelVersion[] versions = await BeginAsync("last-week", "last-value");
        await PromoteAsync(versions[0]);
        await Promotions.ChallengeAsync(Analyst, versions[1].Id, Token);
        foreach (int day in Enumerable.Range(0, 5))
        {
            await WaitUntilAsync(Start.PlusDays(day), "06:00");
        }

        await WaitUntilAsync(Start.PlusDays(8), "05:00");
        Dataset mornings = Sites.WithMeters(
            Sites.Meters.Select(meter =>
                meter.Changed((step, kwh) => Sites.Calendar.ClockAt(step).Hour < 14 ? 2 * kwh : float.NaN)
            )
        );
        await UploadDaysAsync(mornings, Start, Start.PlusDays(7));
        await SettleAsync();

        await using PlatformDb db = Open();
        Refit challenger = await db.Refits.SingleAsync(refit => refit.IsChallenger, Token);
        Assert.Empty(await OpenAlertsAsync());
        Assert.Equal(
            (RefitState.OnTrial, Start.PlusDays(7)),
            (challenger.State, LocalDate.FromDateOnly(challenger.TrialFrom!.Value))
        );
    }

    private async Task<IReadOnlyList<LiveDay>> DaysAsync() =>
        (await Get<LiveMonitor>().GetAsync(Analyst, (await LiveAsync()).Deployment.Id, 30, Token)).Days;
}
