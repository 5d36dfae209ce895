using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using NodaTime;

namespace LoadForecast.Models.Tests.Contract;

public class RetrainingTests
{
    private static readonly Dataset Homes = Synthetic.Homes(3, 32);
    private static readonly Split Week = new(Homes.FirstDay, Homes.LastDay.PlusDays(-6), Homes.LastDay);

    [Theory]
    [InlineData("day", 24)]
    [InlineData("3d", 0)]
    [InlineData("4h", 0)]
    public void Each_term_is_a_backtest_that_begins_on_its_day_and_whose_model_never_saw_a_later_reading(
        string horizon,
        int delayHours
    )
    {
        var spec = new ForecastSpec(Horizon.Parse(horizon), delayHours);
        Entry entry = Catalogue.All.Entry("gbm", spec.Horizon, Synthetic.Settings("trees=5 online=true eta=0.3"));
        var schedule = new RetrainingSchedule(Week, 3);

        BacktestOutcome outcome = Test(entry, spec, schedule);

        int perDay = outcome.Forecasts.Views.Count / 7;
        foreach ((int term, LocalDate day) in schedule.Days.Index())
        {
            var alone = new Backtest(Homes, Week with { TestFrom = day }, spec, seed: 0);
            int cutoff = alone.Views[0].Origin.Cutoff;
            var blind = new Backtest(
                Homes.WithMeters(Homes.Meters.Select(meter => meter.Changed((step, kwh) => step < cutoff ? kwh : 9))),
                Week with
                {
                    TestFrom = day,
                },
                spec,
                seed: 0
            );
            ForecastsByLead expected = alone.Forecast(blind.Train(entry, blind.Plan(entry), new Work()), new Work());
            Assert.All(Enumerable.Range(0, Math.Min(3 * perDay, expected.Views.Count)), origin =>
                Assert.Equal(
                    Trial.Numbers(expected.From(origin)),
                    Trial.Numbers(outcome.Forecasts.From((3 * perDay * term) + origin))
                )
            );
        }

        Assert.Equal(3 * outcome.Forecasts.Views.Sum(view => view.Origin.Length), outcome.Scores.Meters.Points);
    }

    [Fact]
    public void Week_mean_has_no_skill_over_itself_when_a_customer_joins_between_fits()
    {
        Meter late = Homes.Meters[0] with { Id = "late", Load = Homes.Meters[0].Load.From(Homes.End - (6 * 24)) },
            later = Homes.Meters[1] with { Id = "later", Load = Homes.Meters[1].Load.From(Homes.End - 24) };
        Dataset data = Homes.WithMeters([.. Homes.Meters, late, later.Stating($"supply_from={Homes.LastDay:R}")]);

        BacktestOutcome outcome = Test(
            Catalogue.All.Entry("week-mean", Horizon.Day, Synthetic.Settings("")),
            new(Horizon.Day),
            new(Week, 3),
            data
        );

        Assert.Equal(0, outcome.Scores.Meters.Skill!.Value, 6);
    }

    [Theory]
    [InlineData(null, "once, before the test")]
    [InlineData(7, "once, before the test")]
    [InlineData(6, "2 times: before the test, and then every 6 days")]
    [InlineData(1, "7 times: before the test, and then every day")]
    public void A_schedule_says_how_often_the_model_is_fitted(int? days, string words) =>
        Assert.Equal(words, new RetrainingSchedule(Week, days).ToString());

    private static BacktestOutcome Test(Entry entry, ForecastSpec spec, RetrainingSchedule schedule, Dataset? data = null)
    {
        var backtest = new Backtest(data ?? Homes, Week, spec, seed: 0);
        Forecaster[] fits = [.. schedule.Days.Select(day => backtest.Train(entry, backtest.Plan(entry, null, day), new Work()))];
        return (backtest with { Refits = fits[1..] }).Test(fits[0], new Work());
    }
}
