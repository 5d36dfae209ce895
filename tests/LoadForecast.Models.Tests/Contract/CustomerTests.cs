using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using NodaTime;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>The total while customers come and go.</summary>
public class CustomerTests
{
    private const string Gbm = "gbm trees=30 samples=20000 forecast_of_sum=true reconcile=true";

    private static readonly ForecastSpec Day = new(Horizon.Day);
    private static readonly Dataset Homes = Synthetic.Homes(count: 16, days: 70);

    [Theory]
    [InlineData("week-mean")]
    [InlineData(Gbm)]
    [InlineData("vanilla forecast_of_sum=true reconcile=true")]
    public void When_a_quarter_leave_in_the_test_period_the_total_is_at_once_that_of_the_stayers(string model)
    {
        LocalDate last = Homes.LastDay.PlusDays(-7);
        int gone = Homes.Calendar.EndOf(last);
        Meter[] leavers =
        [
            .. Homes
                .Meters.Take(4)
                .Select(meter => meter.Stating($"supply_to={last:uuuu-MM-dd}") with { Load = meter.Load.Before(gone) }),
        ];

        ForecastSet all = Trial.Run(model, Homes.WithMeters([.. leavers, .. Homes.Meters.Skip(4)]), Day, testDays: 10).Forecasts;

        // The same fit gives the stayers' own forecasts while nobody leaves.
        float stayers = Trial
            .Run(model, Homes, Day, testDays: 10)
            .Forecasts.Meters.Skip(4)
            .Sum(meter => meter.Values.From(gone).Mean());

        Assert.Equal(1, all.Totals[0].Sum.Values.From(gone).Mean() / stayers, 0.01);
        Assert.Equal(1, all.Totals[0].Direct.From(gone).Mean() / stayers, 0.05);
        Assert.All(all.Meters.Take(4), meter => Assert.Equal(gone, meter.Values.End));
    }

    [Fact]
    public void Those_who_left_before_the_first_forecast_change_nothing()
    {
        Meter[] leavers =
        [
            .. Homes.Meters.Take(4).Select(meter => meter.Stating($"supply_to={Homes.LastDay.PlusDays(-2):uuuu-MM-dd}")),
        ];

        Assert.Equal(
            Trial.Numbers(Trial.Run(Gbm, Homes.WithMeters(Homes.Meters.Skip(4)), Day).Forecasts),
            Trial.Numbers(Trial.Run(Gbm, Homes.WithMeters([.. leavers, .. Homes.Meters.Skip(4)]), Day).Forecasts)
        );
    }

    [Theory]
    [InlineData("supply_from=2024-01-01 ")]
    [InlineData("")]
    public void Joiners_known_only_by_their_annual_use_bring_the_total_to_that_of_the_whole(string dates)
    {
        IEnumerable<Meter> joiners = Homes
            .Meters.Take(4)
            .Select(meter => meter.Stating($"{dates}annual_kwh={meter.Load.Mean() * 8760:0}") with { Load = default });

        ForecastSet forecasts = Trial.Run(Gbm, Homes.WithMeters([.. joiners, .. Homes.Meters.Skip(4)]), Day).Forecasts;

        Assert.Equal(
            1,
            forecasts.Totals[0].Sum.Values.Mean() / Trial.Run(Gbm, Homes, Day).Forecasts.Totals[0].Sum.Values.Mean(),
            0.05
        );
        Assert.Equal("its segment's shape: in supply but not read yet", Assert.Single(forecasts.Meters[0].Fallbacks).ToString());
    }

    [Fact]
    public void A_joiner_takes_its_own_segments_shape_at_its_annual_use_or_else_at_the_median()
    {
        Dataset read = Synthetic.Hourly(
            24 * 10,
            ("home", _ => 1),
            ("shop1", hour => hour % 24 < 12 ? 0 : 2),
            ("shop2", hour => hour % 24 < 12 ? 0 : 6),
            ("shop3", hour => hour % 24 < 12 ? 0 : 40)
        );
        Dataset data = read.WithMeters([
            .. read.Meters.Select(meter => meter.Stating($"segment={meter.Id[..4]}")),
            new Meter("sized", default).Stating("segment=shop annual_kwh=87600"),
            new Meter("unsized", default).Stating("segment=shop supply_from=2024-01-17"),
            new Meter("listed", default).Stating("segment=shop"),
        ]);

        Trial trial = Trial.Run("week-mean", data, Day);

        Assert.Equal([0, 20], new[] { 13, 1 }.Select(back => MathF.Round(trial.Of("sized").Values[data.End - back], 3)));
        Assert.Equal(
            (data.End - 24, 6),
            (trial.Of("unsized").Values.First, MathF.Round(trial.Of("unsized").Values[data.End - 1], 3))
        );
        Assert.DoesNotContain(trial.Forecasts.Meters, meter => meter.MeterId == "listed");
        Assert.Equal(1 + 48 + 20 + 6, trial.Forecasts.Totals[0].Sum.Values[data.End - 1], 1e-3);
        Assert.Equal(0, ScoresOf(trial).Mae!.Value, 1e-4);
    }

    [Fact]
    public void A_backtest_shows_the_leavers_that_the_total_still_held()
    {
        Dataset data = Synthetic.Hourly(24 * 30, ("a", _ => 2), ("b", _ => 1), ("left", hour => hour < 24 * 23 ? 1 : double.NaN));

        Trial trial = Trial.Run("week-mean", data, Day, testDays: 7);

        // It counts in full for three forecasts, and then by a chance that halves every four days.
        double counted = 3 + Enumerable.Range(1, 4).Sum(day => Math.Pow(0.5, day / 4.0));
        Assert.Equal(100 * counted / (7 * 3), ScoresOf(trial).Bias!.Value, 1e-3);
        Assert.Equal(
            "The total holds 12 kWh of a possible 24 for 1 silent meter, by the chance of coming back. Supply dates would settle it.",
            Assert.Single(CustomerCount.Of(data, trial.Backtest.Views[^1], trial.ByLead.From(6)).InWords())
        );
    }

    [Fact]
    public void A_gap_that_closes_is_not_held_against_the_total()
    {
        Dataset data = Synthetic.Hourly(
            24 * 30,
            ("a", _ => 2),
            ("b", _ => 1),
            ("gap", hour => hour / 24 is >= 23 and < 28 ? double.NaN : 1)
        );

        Assert.Equal(0, ScoresOf(Trial.Run("week-mean", data, Day, testDays: 1)).Mae);
        Assert.InRange(ScoresOf(Trial.Run("week-mean", data, Day, testDays: 7)).Bias!.Value, -2, 0);
    }

    [Fact]
    public void A_joiner_that_nobody_knew_of_has_rows_but_is_missing_from_the_total_that_is_scored()
    {
        Dataset data = Synthetic.Hourly(24 * 30, ("a", _ => 3), ("new", hour => hour < 24 * 28 ? double.NaN : 1));

        Trial trial = Trial.Run("week-mean", data, Day);

        Assert.Equal([3, 4], new[] { 25, 1 }.Select(back => trial.Forecasts.Totals[0].Sum.Values[data.End - back]));
        Assert.Equal(
            (48, FallbackReason.Unknown),
            (trial.Of("new").Values.Length, Assert.Single(trial.Of("new").Fallbacks).Reason)
        );
        Assert.Equal(-100.0 / 8, ScoresOf(trial).Bias);
    }

    [Fact]
    public void In_a_week_a_meter_counts_on_the_days_of_its_periods_and_other_readings_are_not_scored()
    {
        Dataset read = Synthetic.Hourly(24 * 28, ("a", _ => 3), ("b", _ => 1));
        var periods = new Dictionary<string, string> { ["supply_from"] = "open; 2024-02-03", ["supply_to"] = "2024-01-30; open" };

        Trial trial = Trial.Run(
            "last-week",
            read.WithMeters([read.Meters[0], read.Meters[1] with { Attributes = periods }]),
            new ForecastSpec(Horizon.Parse("7d")),
            testDays: 7
        );

        MeterForecast total = trial.ByLead.From(0).Totals[0].Sum;
        Assert.Equal([4, 4, 3, 3, 3, 4, 4], Enumerable.Range(0, 7).Select(day => total.Values[total.Values.First + (24 * day)]));
        Assert.All(total.Quantiles, quantile => Assert.Equal(7 * 24, quantile.CountMeasured()));
        Assert.Equal((0, 0), (ScoresOf(trial).Mae, trial.Scores.Mae));
    }

    [Fact]
    public void Most_leaving_by_their_dates_does_not_pass_for_late_readings()
    {
        Dataset read = Synthetic.Hourly(24 * 30, ("stays", hour => hour / 24), ("left", hour => hour < 24 * 20 ? 1 : double.NaN));
        Meter left = read.Meters[0].Stating("supply_to=2024-01-27");

        Trial trial = Trial.Run(
            "last-value",
            read.WithMeters([read.Meters[1], left, left with { Id = "too" }]),
            Day,
            testDays: 1
        );

        Assert.Equal(28, trial.Forecasts.Totals[0].Sum.Values.Mean());
    }

    [Fact]
    public void A_totals_own_model_does_not_take_a_gap_for_a_drop()
    {
        Dataset data = Synthetic.Hourly(24 * 12, ("a", _ => 1), ("b", hour => hour / 24 == 10 ? double.NaN : 100));

        Assert.Equal(101, Trial.Run("last-value", data, Day, testDays: 1).Forecasts.Totals[0].Direct.Mean());
    }

    private static Scores ScoresOf(Trial trial) =>
        trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan).Totals[0].SumOfForecasts;
}
