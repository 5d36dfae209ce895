using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>No model, on any horizon, can learn anything that was unknown when its forecast was issued.</summary>
public class AsOfContractTests
{
    private const int Days = 20,
        TestDays = 3;

    private static readonly Dataset Honest = Towns.Make(Days);

    public static TheoryData<string, string> Models { get; } =
    [
        .. from model in Catalogue.All.Models
        from horizon in new[] { "next", "day", "3h", "3d" }
        where model.Serves(Horizon.Parse(horizon))
        select (model.Id, horizon),
    ];

    [Theory]
    [MemberData(nameof(Models))]
    public void Later_readings_records_and_weather_forecasts_change_nothing(string model, string horizon)
    {
        ForecastSpec spec = SpecOf(horizon);
        Trial honest = Trial.Quick(model, Honest, spec, TestDays);

        // From the first issue on, a change could leak through training. From a later one, through inputs or state.
        foreach (int origin in new[] { 0, (honest.Backtest.Views.Count / 3) + (spec.Horizon.IsInDays ? 0 : 10) })
        {
            AsOf view = honest.Backtest.Views[origin];
            Dataset changed = Towns.Make(Days, row =>
                (row.IssuedAt ?? row.Time) > view.IssuedAt
                    ? row with
                    {
                        TemperatureC = 35 - row.TemperatureC,
                        CloudCoverPercent = 3,
                    }
                    : row
            );
            changed = changed.WithMeters(
                changed.Meters.Select(meter =>
                    meter.Changed((step, kwh) => step < view.Origin.Cutoff ? kwh : (step % 5) - (9 * kwh))
                )
            );

            Assert.Equal(
                honest.NumbersOfFirst(origin + 1),
                Trial.Quick(model, changed, spec, TestDays).NumbersOfFirst(origin + 1)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_weather_forecast_at_hand_counts_for_exactly_the_models_that_say_that_they_read_it(
        string model,
        string horizon
    )
    {
        // A handful of trees may by chance never ask for the weather.
        Trial trial =
            model == "gbm"
                ? Trial.Run("gbm samples=200 trees=40", Honest, SpecOf(horizon), testDays: 1)
                : Trial.Quick(model, Honest, SpecOf(horizon), testDays: 1);
        Dataset colder = Towns.Make(Days, row => row.IssuedAt is null ? row : row with { TemperatureC = row.TemperatureC - 6 });
        AsOf[] views = AsOf.Replay(colder, trial.Backtest.Spec, trial.Forecasts.First, trial.Forecasts.End, TargetWeather.Issued);

        ForecastsByLead then = trial.Forecaster.Forecast(colder, views, trial.Forecaster.NewState(), new Work());

        Assert.Equal(
            trial.Forecaster.Weather.Contains(WeatherMeasure.Temperature),
            !Trial.Numbers(then.Nearest).SequenceEqual(Trial.Numbers(trial.Forecasts))
        );
    }

    [Theory]
    [InlineData("gbm trees=60 learning_rate=0.2")]
    [InlineData("quantile-net steps=600 runs=1 units=32")]
    [InlineData("expert steps=200 day_runs=1")]
    [InlineData("auto budget_minutes=0.1")]
    public void A_colder_forecast_for_one_town_moves_its_own_meter_most(string model)
    {
        Trial trial = Trial.Run(model, Towns.Make(60), SpecOf("day"));
        foreach (string town in Towns.Names)
        {
            // Earlier issues stay as they were, or their error would be taken out as a bias.
            Dataset colder = Towns.Make(60, row =>
                row.IssuedAt > trial.Backtest.Views[0].IssuedAt - Duration.FromDays(1) && row.Location == town
                    ? row with
                    {
                        TemperatureC = row.TemperatureC - 5,
                    }
                    : row
            );
            AsOf[] views = AsOf.Replay(
                colder,
                trial.Backtest.Spec,
                trial.Forecasts.First,
                trial.Forecasts.End,
                TargetWeather.Issued
            );
            Dictionary<string, float> moves = trial
                .Forecaster.Forecast(colder, views, trial.Forecaster.NewState(), new Work())
                .Nearest.Meters.ToDictionary(
                    meter => meter.MeterId,
                    meter => meter.Values.Mean() - trial.Of(meter.MeterId).Values.Mean()
                );

            // Five degrees are worth 10 kWh.
            Assert.InRange(moves[town], 2, 14);
            Assert.All(Towns.Names.Except([town]), other => Assert.InRange(Math.Abs(moves[other]), 0, moves[town] / 3));
        }
    }

    [Theory]
    [InlineData("gbm")]
    [InlineData("last-week")]
    public void A_partition_with_a_window_of_history_gets_the_forecasts_of_the_whole(string model)
    {
        Dataset all = Towns.Make(110);
        Trial trial = Trial.Quick($"{model} forecast_of_sum=false", all, SpecOf("3d"), TestDays);
        int days = trial.Forecaster.Groups[0].Model.HistoryDays!.Value,
            first = trial.Backtest.Views[0].History(all.Meters[1]).WindowStart(days);
        Dataset part = all.With([all.Meters[1]]).Between(first, all.End);

        ForecastsByLead alone = trial.Forecaster.Forecast(part, trial.Backtest.Views, trial.Forecaster.NewState(), new Work());

        Assert.InRange(first - all.First, 30 * 24, int.MaxValue);
        Assert.Equal(Rows(trial.ByLead, meter: 1), Rows(alone, meter: 0));
        static IEnumerable<float> Rows(ForecastsByLead forecasts, int meter) =>
            forecasts
                .Leads.SelectMany(lead => lead.Meters[meter].Quantiles.Append(lead.Meters[meter].Values))
                .SelectMany(row => row.Values.ToArray());
    }

    private static ForecastSpec SpecOf(string horizon) =>
        Horizon.Parse(horizon) is { IsInDays: true } days
            ? new ForecastSpec(days, DelayHours: 24, new TimeOnly(10, 0))
            : new ForecastSpec(Horizon.Parse(horizon));
}
