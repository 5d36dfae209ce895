using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Models.Tests.Meteorology;

public class LocalWeatherTests
{
    [Theory]
    [InlineData("response")]
    [InlineData("vanilla")]
    public void A_neighbour_gets_the_weight_that_it_has_in_the_load_and_a_stranger_none(string model)
    {
        double[] region = Climates.Temperatures(90, 0, seed: 9);
        double[][] towns =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(seed => Climates.Temperatures(90, 5, seed).Zip(region, (own, shared) => own + shared).ToArray()),
        ];
        Dataset data = Climates.Town(towns[0], hour => Climates.Load(hour, (0.6 * towns[0][hour]) + (0.4 * towns[1][hour])));
        data = data.WithMeters([data.Meters[0].Stating("location=town0")])
            .WithWeather(
                towns.SelectMany(
                    (celsius, town) =>
                        new Weather(Synthetic.Series(data.First, celsius.Length, hour => celsius[hour])).Records(
                            data.Calendar.Grid,
                            $"town{town}"
                        )
                )
            );

        Trial trial = Trial.Run(model, data, new ForecastSpec(Horizon.Day), testDays: 10);

        Neighbour neighbour = Assert.Single(Forecaster.Load(trial.Forecaster.Save(), Catalogue.All).Plan.Locations[0].Neighbours);
        Assert.Equal("town1", neighbour.Location);
        Assert.InRange(neighbour.Weight, 0.33, 0.47);

        // On its own town's weather alone, no model could err by under 4 kWh.
        Assert.InRange(trial.Scores.Rmse!.Value, 0, 3.5);
    }

    [Fact]
    public void Bands_widen_with_the_weather_forecasts_lead_and_further_without_one()
    {
        double[] celsius = Climates.Temperatures(200, 5);
        Dataset data = Climates.Town(celsius);
        Instant issuedAt = data.Calendar.Grid.StartOf(data.End - (24 * 7) - 1);
        WeatherRecord[] records = [.. data.Weather.Recorded.Records(data.Calendar.Grid)];
        data = data.WithWeather([.. records, .. records[^(24 * 7)..^(24 * 2)].Select(row => row with { IssuedAt = issuedAt })]);

        ForecastSet week = Trial.Run("response", data, new ForecastSpec(Horizon.Days(7)), testDays: 7).ByLead.From(0);

        // A degree is 3 kWh, and the climate misses by about 3 degrees: 30 kWh between p05 and p95.
        float Width(MeterForecast forecast, int day) =>
            Enumerable
                .Range(week.First + (24 * day), 24)
                .Average(step => forecast.Quantiles[QuantileLevels.P95][step] - forecast.Quantiles[QuantileLevels.P05][step]);
        Assert.All([week.Meters[0], week.Totals[0].Sum], forecast =>
        {
            Assert.InRange(Width(forecast, 0), 3, 12);
            Assert.InRange(Width(forecast, 4), 1.5 * Width(forecast, 0), 25);
            Assert.InRange((Width(forecast, 5) + Width(forecast, 6)) / 2, 1.2 * Width(forecast, 4), 45);
        });

        // A total of one meter starts from that meter's band, which allows for the weather already.
        Assert.InRange(Width(week.Totals[0].Sum, 4) / Width(week.Meters[0], 4), 0.85, 1.15);
    }

    [Fact]
    public void Holdout_days_without_weather_do_not_widen_the_bands_of_days_that_have_it()
    {
        Dataset data = Climates.Town(Climates.Temperatures(200, 5));
        WeatherRecord[] records = [.. data.Weather.Recorded.Records(data.Calendar.Grid)];
        float Width(Dataset each)
        {
            IReadOnlyList<Series> quantiles = Trial
                .Run("response", each, new ForecastSpec(Horizon.Day), testDays: 7)
                .Of("m0")
                .Quantiles;
            return quantiles[QuantileLevels.P95].Mean() - quantiles[QuantileLevels.P05].Mean();
        }

        float afterGap = Width(data.WithWeather([.. records[..(24 * 165)], .. records[(24 * 180)..]]));

        Assert.InRange(afterGap / Width(data), 0.7, 1.5);
    }

    [Fact]
    public void Without_a_weather_forecast_mild_days_are_not_forecast_too_low()
    {
        Dataset data = Climates.Town(Climates.Temperatures(300, 17.5));

        var backtest = new Backtest(
            data,
            new Split(data.FirstDay, data.FirstDay.PlusDays(150), data.LastDay),
            new ForecastSpec(Horizon.Day),
            seed: 0,
            TargetWeather.Climate
        );
        Entry entry = Catalogue.All.Entry("response", Horizon.Day, Synthetic.Settings(""));

        Forecaster forecaster = backtest.Train(entry, backtest.Plan(entry), new Work());
        var trial = new Trial(backtest, forecaster, backtest.Forecast(forecaster, new Work()));

        // At the usual temperature there is hardly any heating or cooling, but on most days there is some.
        Assert.InRange(trial.Bias(150, days: 150), -1, 1);
    }

    [Fact]
    public void New_panels_are_followed_from_cloud_cover_and_coordinates_alone()
    {
        (var random, double spell) = (new Random(1), 0);
        float[] cloud =
        [
            .. Enumerable
                .Range(0, 24 * 120)
                .Select(_ => (float)Math.Clamp(60 + (spell = (0.95 * spell) + (12 * random.NextNormal())), 0, 100)),
        ];
        Dataset plain = Synthetic.Hourly(1, ("a", _ => 1));
        double Panels(int hour) =>
            (hour < 24 * 95 ? 40 : 80)
            * Sun.At(plain.Calendar.Grid.StartOf(plain.First + hour), new Coordinates(-35, 30)).Wm2Under(cloud[hour])
            / 1000;
        Dataset data = Synthetic.Hourly(cloud.Length, ("a", hour => 20 + random.NextNormal() - Panels(hour)));
        data = data.WithMeters([data.Meters[0].Stating("latitude=-35 longitude=30")])
            .WithWeather(new Weather(default, CloudCoverPercent: new Series(data.First, cloud)));

        Trial trial = Trial.Run("response", data, new ForecastSpec(Horizon.Day), testDays: 30);

        float Missed(int day) =>
            trial
                .Of("a")
                .Values.Map((step, kwh) => kwh - data.Meters[0].Load[step])
                .Between(data.First + (24 * day), data.First + (24 * (day + 5)))
                .MeanSize();

        // The new panels give about 8 kWh an hour.
        Assert.InRange(Missed(100), 0, 4);
        Assert.All([90, 115], day => Assert.InRange(Missed(day), 0, 1.5));
    }

    [Theory]
    [InlineData("response")]
    [InlineData("gbm trees=20")]
    public void Each_holiday_and_the_day_after_it_are_learnt_from_earlier_years(string model)
    {
        // Nearly everything closes on the feast and the day after. The other holiday is a working day for most.
        LocalDate Thursday(int year, int month) => LocalDate.FromYearMonthWeekAndDay(year, month, 2, IsoDayOfWeek.Thursday);
        int[] years = [2024, 2025, 2026, 2027];
        double Share(LocalDate day) =>
            day == Thursday(day.Year, 3) ? 0.7
            : day == Thursday(day.Year, 3).PlusDays(1) ? 0.85
            : 1;
        int DayOf(LocalDate day) => Period.DaysBetween(Synthetic.Monday, day);
        double[] celsius = Climates.Temperatures(DayOf(Thursday(2027, 3)) + 2, 10);
        Dataset data = Climates.Town(celsius, hour =>
            Climates.Load(hour, celsius[hour]) * Share(Synthetic.Monday.PlusDays(hour / 24))
        );
        data = new Dataset(
            data.Calendar.Grid,
            data.Calendar.Zone,
            data.Meters,
            data.Weather,
            years.SelectMany(year => new[] { Thursday(year, 2), Thursday(year, 3) })
        );

        Trial trial = Trial.Run(model, data, new ForecastSpec(Horizon.Day, DelayHours: 24), testDays: 35);

        // One effect for all holidays would be 15% too low on the first, and 21% too high on the second.
        Assert.All([Thursday(2027, 2), Thursday(2027, 3), Thursday(2027, 3).PlusDays(1)], day =>
            Assert.InRange(trial.Bias(DayOf(day)), -6, 6)
        );
    }
}
