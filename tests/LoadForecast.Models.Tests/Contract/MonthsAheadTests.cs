using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;
using static LoadForecast.Testing.HeatedTown;

namespace LoadForecast.Models.Tests.Contract;

public class MonthsAheadTests
{
    private static readonly Dataset Town = Of(
        [
            Customer("a", 1),
            Customer("b", 2).Stating("supply_to=2023-11-10"),
            Customer("new", 3, from: "2023-09-20"),
            Customer("unknown", 1, from: "2023-10-15"),
        ],
        weatherFrom: "2017-01-01"
    );

    [Theory]
    [InlineData("auto")]
    [InlineData("week-mean")]
    public void Each_month_of_the_test_is_forecast_from_its_first_day_and_the_last_is_cut_off(string model)
    {
        BacktestOutcome outcome = Test(model, Town, Horizon.Month, from: new(2023, 9, 20), to: new(2023, 11, 20));

        Assert.Equal(
            [(StepOf("2023-10-01"), StepOf("2023-11-01")), (StepOf("2023-11-01"), StepOf("2023-11-21"))],
            outcome.Forecasts.Nearest.Origins.Select(origin => (origin.Start, origin.End))
        );
        Assert.Equal(StepOf("2023-11-11"), outcome.Forecasts.Nearest.Meters.Single(meter => meter.MeterId == "b").Values.End);
        Assert.Equal(51 * 24, outcome.Scores.ByMeter["new"].Points);
        Assert.All(outcome.Forecasts.Nearest.Meters, meter =>
            Assert.Equal(meter.Values.CountMeasured(), meter.Quantiles[QuantileLevels.P95].CountMeasured())
        );
    }

    [Fact]
    public void The_total_is_the_sum_of_the_meters_that_were_known_and_a_new_one_has_its_segments_shape()
    {
        BacktestOutcome outcome = Test("auto", Town, Horizon.Month, from: new(2023, 10, 1), to: new(2023, 10, 31));

        (ForecastSet set, int noon) = (outcome.Forecasts.Nearest, StepOf("2023-10-25") + 12);
        Assert.Equal(
            [null, null, FallbackReason.New, FallbackReason.Unknown],
            set.Meters.Select(meter => meter.Fallbacks.Select(span => (FallbackReason?)span.Reason).SingleOrDefault())
        );
        Assert.Equal(set.Meters.Take(3).Sum(meter => meter.Values[noon]), set.Totals[0].Sum.Values[noon], 0.001);
        Assert.Equal(3 * KwhAt(noon, UsualCelsius(noon)), set.Meters[2].Values[noon], 0.25);
        Assert.True(outcome.Scores.ByMeter["a"].Skill > 20);
    }

    [Fact]
    public void A_year_knows_neither_readings_nor_weather_from_after_its_cut_off()
    {
        (Dataset data, int cutoff) = (Of([Customer("a", 1)], weatherFrom: "2019-01-01"), StepOf("2023-01-01") - 48);
        float[] Numbers(Dataset known) =>
            Trial.Numbers(
                Test("auto", known, Horizon.Year, from: new(2023, 1, 1), to: new(2023, 2, 15), delayHours: 48).Forecasts.Nearest
            );
        Dataset Spoilt(int readings, int weather) =>
            data.WithMeters([data.Meters[0].Changed((step, kwh) => step < readings ? kwh : 2 * kwh)])
                .WithWeather(
                    new Weather(data.Weather.Recorded.TemperatureC.Map((step, celsius) => step <= weather ? celsius : 30))
                );

        float[] clean = Numbers(data);

        Assert.Equal(clean, Numbers(Spoilt(cutoff, cutoff + 48)));
        Assert.NotEqual(clean, Numbers(Spoilt(cutoff - 1, cutoff + 48)));
    }

    [Fact]
    public void Recorded_weather_leaves_only_the_loads_own_error()
    {
        Dataset data = Of([Customer("a", 1)], weatherFrom: "2019-01-01");

        // The readings have 2% of noise, whose mean size is 1.6%. Unknown weather would add as much again.
        Assert.InRange(
            Test(
                "auto",
                data,
                Horizon.Month,
                new(2023, 12, 1),
                new(2023, 12, 31),
                weather: TargetWeather.Recorded
            ).Scores.Meters.Wape!.Value,
            1.4,
            2.2
        );
    }

    [Theory]
    [InlineData("gbm", "", "These do: auto, last-value, last-week, week-mean")]
    [InlineData("auto", "online=true", "which have no option online")]
    public void What_cannot_serve_a_month_says_so(string model, string settings, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Catalogue.All.Entry(model, Horizon.Month, Synthetic.Settings(settings))).Message
        );

    [Fact]
    public void A_test_that_holds_no_first_day_is_refused_and_the_default_one_goes_back_to_one()
    {
        Split Choose(LocalDate? from) => Split.Choose(new(2020, 1, 1), new(2023, 12, 31), testFrom: from, horizon: Horizon.Year);

        Assert.Equal(new LocalDate(2023, 1, 1), Choose(null).TestFrom);
        Assert.Contains(
            "No year starts from 2023-01-02 to 2023-12-31",
            Assert.Throws<InputException>(() => Choose(new(2023, 1, 2))).Message
        );
    }

    private static BacktestOutcome Test(
        string model,
        Dataset data,
        Horizon horizon,
        LocalDate from,
        LocalDate to,
        double delayHours = 0,
        TargetWeather weather = TargetWeather.Climate
    )
    {
        var backtest = new Backtest(
            data,
            new Split(data.FirstDay, from, to),
            new ForecastSpec(horizon, delayHours),
            seed: 0,
            weather
        );
        Entry entry = Catalogue.All.Entry(model, horizon);
        return backtest.Test(backtest.Train(entry, backtest.Plan(entry), new Work(2)), new Work(2));
    }
}
