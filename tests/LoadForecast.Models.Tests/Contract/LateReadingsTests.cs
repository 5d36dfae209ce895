using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Models.Tests.Contract;

public class LateReadingsTests
{
    private const int Days = 70,
        Late = 6;

    [Fact]
    public void The_forecast_of_erratic_homes_does_not_climb_with_each_day_that_is_awaited()
    {
        var random = new Random(1);
        double[] levels = [.. Enumerable.Range(0, 40 * Days).Select(_ => 1.0)];

        // Each home's level wanders, so that its recent days are worth following, and its readings are mostly low with rare bursts.
        for (int i = 1; i < levels.Length; i++)
        {
            levels[i] = Math.Pow(levels[i - 1], 0.95) * Math.Exp(0.6 * (random.NextDouble() - 0.5));
        }

        double Kwh(int home, int hour) => levels[(home * Days) + (hour / 24)] * (random.NextDouble() < 0.15 ? 3 : 0.3);
        Dataset homes = Synthetic.Hourly(
            24 * Days,
            [.. Enumerable.Range(0, 40).Select(home => ($"home-{home}", (Func<int, double>)(hour => Kwh(home, hour))))]
        );
        Trial trial = Trial.Run("gbm trees=60 learning_rate=0.15 intervals=quick", homes, new ForecastSpec(Horizon.Day));

        float onTime = Total(trial, homes, late: 0).Forecast.Values.Mean();

        Assert.InRange(Total(trial, homes, Late).Forecast.Values.Mean() / onTime, 0.85, 1.15);
    }

    [Fact]
    public void The_baseline_is_the_mean_of_the_last_seven_days_that_have_come()
    {
        Dataset rising = Synthetic.Hourly(24 * Days, ("a", hour => hour / 24));

        IssuedSeries total = Total(Trial.Run("last-week", rising, new ForecastSpec(Horizon.Day)), rising, Late);

        Assert.Equal(Enumerable.Repeat(Days - 4f, 24), total.Baseline.Values.ToArray());
    }

    // A day's load is its number, and the last to have come is 69.
    [Theory]
    [InlineData("week-mean", Late, 66)]
    [InlineData("last-week", Late, 69)]
    [InlineData("last-week", 8, 64)]
    public void A_simple_model_counts_back_from_the_days_that_have_come(string model, int late, float expected)
    {
        Dataset rising = Synthetic.Hourly(24 * Days, ("a", hour => hour / 24));

        IssuedSeries total = Total(Trial.Run(model, rising, new ForecastSpec(Horizon.Day)), rising, late);

        Assert.Equal(Enumerable.Repeat(expected, 24), total.Forecast.Values.Values.ToArray());
    }

    [Fact]
    public void A_meter_that_falls_back_gets_a_whole_week_too()
    {
        // Until the last week it reads one value, so no model learns from it.
        Dataset data = Synthetic.Hourly(24 * Days, ("a", hour => Math.Max(hour / 24, Days - 7)));

        IssuedSeries total = Total(Trial.Run("knn", data, new ForecastSpec(Horizon.Day), testDays: 7), data, Late);

        Assert.Equal(Enumerable.Repeat(Days - 4f, 24), total.Forecast.Values.Values.ToArray());
    }

    private static IssuedSeries Total(Trial trial, Dataset data, int late) =>
        LiveForecast
            .Make(
                trial.Forecaster,
                data,
                data.End + (24 * late),
                data.Calendar.Grid.StartOf(data.End),
                trial.Forecaster.NewState(),
                new Work()
            )
            .Totals[0];
}
