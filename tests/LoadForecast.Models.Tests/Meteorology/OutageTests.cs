using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Models.Tests.Meteorology;

public class OutageTests
{
    private static readonly double[] Mild = Climates.Temperatures(60, 10);
    private static readonly ForecastSpec DayAhead = new(Horizon.Day);

    [Theory]
    [InlineData("response")]
    [InlineData("gbm trees=20")]
    [InlineData("expert steps=50 day_runs=1")]
    public void An_unmarked_outage_moves_neither_the_next_forecasts_nor_their_bands(string model)
    {
        (Trial sound, Trial hit) = (
            Trial.Run(model, Cut(Mild, 0, 0), DayAhead, testDays: 5),
            Trial.Run(model, Cut(Mild, (24 * 56) + 10, 12), DayAhead, testDays: 5)
        );

        int after = sound.Forecasts.First + (24 * 2);
        Assert.Equal(
            sound.Of("m0").Quantiles.SelectMany(row => row.From(after).Values.ToArray()),
            hit.Of("m0").Quantiles.SelectMany(row => row.From(after).Values.ToArray()),
            (a, b) => Math.Abs(a - b) < 0.05 * a
        );
    }

    [Fact]
    public void A_blackout_of_days_in_extreme_weather_stays_out_of_training_and_is_told_of()
    {
        double[] freeze = Mild.WithSpell(48, -15).WithSpell(54, 15);

        Trial trial = Trial.Run("response", Cut(freeze, (24 * 50) + 2, 72), DayAhead, testDays: 4);

        Assert.EndsWith(
            "2024-02-27 at 02:00 UTC, and lasted 75 hours.",
            Assert.Single(trial.Notes, note => note.Contains("outage 1 time,"))
        );
        Assert.InRange(trial.Bias(56, days: 4), -3, 3);
    }

    [Fact]
    public void An_outage_that_goes_on_at_the_cut_off_is_expected_to_last_a_while()
    {
        Dataset data = Cut(Mild, (24 * 58) + 12, 16);

        MeterForecast forecast = Trial.Run("response", data, DayAhead, testDays: 1).Of("m0");

        // Half of the load has been gone for twelve hours.
        float Share(Series row, int hour) => row[row.First + hour] / (float)Climates.Load(hour, Mild[(24 * 59) + hour]);
        Assert.Equal(0.52, Share(forecast.Values, 0), 0.05);
        Assert.Equal(0.93, Share(forecast.Values, 23), 0.05);
        Assert.InRange(Share(forecast.Quantiles[QuantileLevels.P05], 9), 0, 0.5);
        Assert.InRange(Share(forecast.Quantiles[QuantileLevels.P95], 9), 1, 1.4);
    }

    [Fact]
    public void Its_band_reaches_no_higher_than_ordinary_load()
    {
        MeterForecast Forecast(int hours) =>
            Trial.Run("response", Cut(Mild, (24 * 58) + 12, hours), DayAhead, testDays: 1).Of("m0");

        (Series ordinary, Series hit) = (Forecast(0).Quantiles[QuantileLevels.P95], Forecast(16).Quantiles[QuantileLevels.P95]);

        Assert.All(hit.Measured(), top => Assert.InRange(top.Value / ordinary[top.Step], 0.6, 1.03));
    }

    [Fact]
    public void Load_that_comes_back_lower_after_days_without_it_is_followed_at_once()
    {
        const int Back = 24 * 56;
        Dataset data = Climates.Town(
            Mild,
            hour =>
                Climates.Load(hour, Mild[hour])
                * (
                    hour >= Back ? 0.92
                    : hour >= Back - 68 ? 0.5
                    : 1
                ),
            meters: 3
        );

        Assert.InRange(Trial.Run("response", data, new(Horizon.Day, DelayHours: 24), testDays: 8).Bias(58), -2, 2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_outage_of_two_days_is_forgotten_once_the_load_is_back(bool hasTemperature)
    {
        double[] celsius = hasTemperature ? Mild : [.. Mild.Select(_ => 17.0)];
        Dataset data = Cut(celsius, (24 * 57) + 5, 41);
        data = hasTemperature
            ? data
            : data.WithWeather(
                new Weather(default, CloudCoverPercent: Synthetic.Series(data.First, Mild.Length, hour => 5 * Mild[hour] % 100))
            );

        Assert.InRange(Trial.Run("response", data, DayAhead, testDays: 1).Bias(59), -4, 4);
    }

    [Fact]
    public void Load_that_stays_low_is_the_new_normal_after_three_days()
    {
        Trial trial = Trial.Run("gbm trees=20", Cut(Mild, (24 * 48) + 10, int.MaxValue), DayAhead, testDays: 12);

        Assert.InRange(trial.Bias(55, days: 5), -12, 12);
    }

    [Fact]
    public void One_customers_drop_is_no_outage_for_the_others()
    {
        Dataset data = Cut(Mild, 0, 0);
        data = data.Changed(data.FirstDay.PlusDays(50), data.FirstDay.PlusDays(50), _ => 0, meters: 1);

        Assert.DoesNotContain(Trial.Run("response", data, DayAhead).Notes, note => note.Contains("outage"));
    }

    [Fact]
    public void How_an_outage_goes_on_changes_no_earlier_forecast()
    {
        var spec = new ForecastSpec(Horizon.Hours(3));
        float[] Until(int hours) => Trial.Run("response", Cut(Mild, (24 * 59) + 5, hours), spec, testDays: 1).NumbersOfFirst(8);

        Assert.Equal(Until(hours: 2), Until(hours: 15));
    }

    // Three meters that lose half of their load for some hours.
    private static Dataset Cut(double[] celsius, int first, int hours) =>
        Climates.Town(
            celsius,
            hour => Climates.Load(hour, celsius[hour]) * (hour >= first && hour - first < hours ? 0.5 : 1),
            meters: 3
        );
}
