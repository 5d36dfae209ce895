using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using NodaTime;

namespace LoadForecast.Models.Tests.Simple;

public class SimpleModelTests
{
    // A reading is its day's number, plus its hour in hundredths. Day 14, a Monday, is forecast.
    private static readonly Dataset Counting = Synthetic.Hourly(15 * 24, ("a", hour => (hour / 24) + (hour % 24 / 100.0)));

    [Theory]
    [InlineData("last-value", "next", 0, 14.05)]
    [InlineData("last-value", "next", 2, 14.03)]
    [InlineData("last-value", "day", 0, 13.23)]
    [InlineData("last-week", "day", 0, 7.06)]
    [InlineData("last-week", "day", 170, 0.06)]
    [InlineData("week-mean", "day", 0, 10.06)]
    [InlineData("week-mean", "day", 36, 9.06)]
    [InlineData("empirical-mean", "day", 0, 5.56)] // Days 0 to 4 and 7 to 11.
    public void The_forecast_for_six_in_the_morning(string model, string horizon, double delay, double kwh) =>
        Assert.Equal(
            kwh,
            Trial.Run(model, Counting, new ForecastSpec(Horizon.Parse(horizon), delay), testDays: 1).Of("a").Values[
                Counting.End - 18
            ],
            1e-5
        );

    [Fact]
    public void Mape_min_has_the_least_percentage_error_of_any_value()
    {
        double[] weekdays = [0.9, 0, 0.2, 5, 0.25, 0.3, 2, 0.31, 0.8, 0.28];
        Dataset data = Synthetic.Hourly(
            15 * 24,
            ("a", hour => hour / 24 % 7 >= 5 ? 0.01 : weekdays[((hour / 168 * 5) + (hour / 24 % 7)) % 10])
        );
        double best = Enumerable
            .Range(0, 5000)
            .Select(wh => wh / 1000.0)
            .MinBy(value => weekdays.Where(kwh => kwh != 0).Sum(kwh => Math.Abs(value - kwh) / kwh));

        Assert.Equal(best, Trial.Run("mape-min", data, new ForecastSpec(Horizon.Day), testDays: 1).Of("a").Values.Mean(), 1e-6);
    }

    [Theory]
    [InlineData("last-week")]
    [InlineData("week-mean")]
    [InlineData("empirical-mean")]
    [InlineData("mape-min")]
    public void A_routine_by_the_local_clock_is_forecast_exactly_across_the_autumn_change(string model)
    {
        Dataset data = new SamplePortfolio(Homes: 1, Businesses: 0, new LocalDate(2024, 10, 29), Days: 20).Generate();
        data = data.WithMeters([data.Meters[0].Changed((step, _) => 1 + data.Calendar.ClockAt(step).Hour)]);

        Assert.Equal(0, Trial.Run(model, data, new ForecastSpec(Horizon.Day), testDays: 4).Scores.Rmse);
    }
}
