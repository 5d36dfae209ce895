using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class UnseenSeasonTests
{
    [Fact]
    public void Trees_that_saw_only_the_autumns_rise_do_not_expect_it_in_spring()
    {
        // A year from midsummer. The homes follow the season, and not the day's weather.
        var random = new Random(1);
        static double Winter(int hour) => 0.5 - (0.5 * Math.Cos(Math.Tau * hour / (24 * 365)));
        double Kwh(int hour) => (1 + (0.6 * Winter(hour))) * (hour % 24 >= 17 ? 2 : 1) * (0.2 + (1.6 * random.NextDouble()));
        Dataset data = Synthetic
            .Hourly(24 * 310, [.. Enumerable.Range(0, 12).Select(home => ($"home {home}", (Func<int, double>)Kwh))])
            .WithTemperature(hour => 18 - (14 * Winter(hour)) + (0.5 * random.NextNormal()));

        double Bias(string trees)
        {
            Trial trial = Trial.Run($"gbm {trees} intervals=quick forecast_of_sum=false", data, new(Horizon.Day), testDays: 130);
            double Mean(IEnumerable<Series> meters) => meters.Average(load => load.From(data.End - (24 * 70)).Mean());
            return 100
                * ((Mean(trial.Forecasts.Meters.Select(each => each.Values)) / Mean(data.Meters.Select(each => each.Load))) - 1);
        }

        // One faint tree leaves the linear forecast from the lags.
        Assert.Equal(Bias("trees=1 learning_rate=0.001"), Bias("trees=40 learning_rate=0.15"), tolerance: 1.0);
    }
}
