using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features.Steps;
using NodaTime;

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

        const string Model = "gbm trees=40 learning_rate=0.15 intervals=quick forecast_of_sum=false";

        Trial trial = Trial.Run(Model, data, new(Horizon.Day), testDays: 130);

        // A linear forecast from the lags is 3.3% too high here.
        double Mean(IEnumerable<Series> meters) => meters.Average(load => load.From(data.End - (24 * 70)).Mean());
        Assert.Equal(
            1,
            Mean(trial.Forecasts.Meters.Select(each => each.Values)) / Mean(data.Meters.Select(each => each.Load)),
            0.02
        );
    }

    [Fact]
    public void Every_second_meter_is_learnt_with_its_weeks_reversed_by_the_clock_and_without_holidays()
    {
        // Fourteen weeks from a Monday, with the end of summer time and with Christmas.
        var lastDay = new LocalDate(2024, 12, 29);
        Dataset data = new SamplePortfolio(2, 0, lastDay, 14 * 7).Generate();
        FitRequest request = RequestFor(data);
        int Evening(int month, int day) => data.Calendar.SlotsOfDay(data.Calendar.StartOf(new LocalDate(2024, month, day)))[36];

        IReadOnlyList<MeterHistory> meters = ReversedWeeks.InHalfOf(request).Meters;

        (MeterHistory real, MeterHistory reversed) = (request.Meters[1], meters[1]);
        Assert.Same(request.Meters[0], meters[0]);
        Assert.Equal(real.Load[Evening(12, 17)], reversed.Load[Evening(10, 1)]);
        Assert.Equal(real.Load[Evening(10, 2)], reversed.Load[Evening(12, 18)]);
        Assert.Equal(real.Weather.TemperatureC[Evening(12, 17)], reversed.Weather.TemperatureC[Evening(10, 1)]);
        Assert.Equal([float.NaN, float.NaN], [reversed.Load[Evening(9, 25)], reversed.Load[Evening(12, 25)]]);
    }

    [Fact]
    public void A_history_of_two_months_is_left_as_it_is()
    {
        FitRequest request = RequestFor(Synthetic.Homes(2, 60));

        Assert.Same(request, ReversedWeeks.InHalfOf(request));
    }

    private static FitRequest RequestFor(Dataset data) =>
        new(data.Histories(), new ForecastSpec(Horizon.Day), Catalogue.All.Entry("gbm", Horizon.Day).Options, 0, new Work());
}
