using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>The champions are <c>last-week</c>, so what they forecast can be read from the data.</summary>
public class ComingWeekTests : SmallLiveTest
{
    [Fact]
    public async Task With_a_day_champion_the_rest_is_missing_until_it_is_asked_for()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);

        ComingWeek before = await ComingWeekAsync();
        Assert.Equal("- | day - - - - - -", Sources(before));
        Assert.Equal(24, before.Week.Total.Forecast.Values.CountMeasured());
        await OrderMissingAsync(before);
        await Get<LiveForecasts>().OrderAsync(Analyst, before.Reaches[0].Deployment.Id, Start, Token);
        await SettleAsync();

        ComingWeek after = await ComingWeekAsync();
        Assert.Equal("day | day day day day day day day", Sources(after));
        Assert.Empty(after.MissingOrders());
        int five = Sites.Calendar.StartOf(Start) + 5;
        Assert.Equal(
            Sites.Meters.Sum(meter => Enumerable.Range(five - (7 * 24), 19).Sum(step => meter.Load[step])),
            after.RestOfToday!.Total.Forecast.Values.Measured().Sum(each => each.Value),
            0.05
        );
    }

    [Fact]
    public async Task Of_forecasts_from_the_same_data_the_shortest_counts_and_a_stopped_champions_do_not()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await PromoteAsync((await BacktestAsync(new ForecastSpec(Horizon.Days(7)), "last-week"))[0]);
        await PromoteAsync((await BacktestAsync(new ForecastSpec(Horizon.Hours(4)), "last-week"))[0]);
        Assert.Equal("4h? | day 7d 7d 7d 7d 7d 7d", Sources(await ComingWeekAsync()));

        await CatchUpAsync(1);
        Assert.Equal("4h+day | day 7d 7d 7d 7d 7d 7d", Sources(await ComingWeekAsync()));

        await Promotions.StopAsync(Analyst, (await LiveAsync(Horizon.Day)).Deployment.Id, Token);
        Assert.Equal("4h+7d | 7d 7d 7d 7d 7d 7d 7d", Sources(await ComingWeekAsync()));
        await Assert.ThrowsAsync<NotFoundException>(() => Get<ComingWeeks>().GetAsync(Rival, PortfolioId, null, Token));
    }

    [Fact]
    public async Task A_past_week_of_old_readings_takes_one_order_and_is_then_offered()
    {
        await PromoteAsync((await BeginAsync(new ForecastSpec(Horizon.Days(7)), "last-week"))[0]);
        await WaitUntilAsync(Start.PlusYears(2), "12:00");
        LocalDate week = Start.PlusDays(3);

        ComingWeek before = await ComingWeekAsync(week);
        Assert.Equal(" | 7d 7d 7d 7d 7d - -", Sources(before));
        Assert.Equal(week, Assert.Single(before.MissingOrders()).From);
        await OrderMissingAsync(before);

        Assert.True((await ComingWeekAsync(week)).Week.IsWhole);
        Assert.Equal(week, (await ComingWeekAsync()).PastWeek);
    }

    // For the rest of today and then each day: the horizons that it comes from, with a question mark if they leave a gap.
    private static string Sources(ComingWeek coming)
    {
        static string Of(ForecastStretch day) =>
            day.Parts is []
                ? "-"
                : $"{string.Join('+', day.Sources.Select(view => view.Line.Horizon))}{(day.IsWhole ? "" : "?")}";
        return $"{(coming.RestOfToday is { } today ? Of(today) : "")} | {string.Join(' ', coming.Week.Days.Select(Of))}";
    }

    private async Task<ComingWeek> ComingWeekAsync(LocalDate? week = null) =>
        (await Get<ComingWeeks>().GetAsync(Analyst, PortfolioId, week, Token))!;

    private async Task OrderMissingAsync(ComingWeek coming)
    {
        foreach ((Guid deployment, LocalDate from, _) in coming.MissingOrders())
        {
            await Get<LiveForecasts>().OrderAsync(Analyst, deployment, from, Token);
        }

        await SettleAsync();
    }
}
