using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Families.Auto;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class AutoTests
{
    private static readonly Lazy<Trial> OnOffices = new(() =>
        Trial.Run("auto budget_minutes=0.15", Offices.Make(2, 140), new ForecastSpec(Horizon.Day), testDays: 21, threads: 2)
    );

    [Fact]
    public void The_candidates_suit_the_load_and_the_horizon()
    {
        string Models(Dataset data, Horizon horizon) =>
            string.Join(' ', CandidatesFor(data, horizon).Within(10).Select(candidate => candidate.Model));

        Assert.Equal("week-mean gbm quantile-net response expert resnet-plus", Models(Offices.Make(1, 100), Horizon.Day));
        Assert.Equal("week-mean gbm quantile-net response expert", Models(Offices.Make(9, 100), Horizon.Day));
        Assert.Equal("week-mean gbm quantile-net", Models(Offices.Make(1, 100), Horizon.Next));
        Assert.False(CandidatesFor(Synthetic.Homes(5, 60), Horizon.Day).IsSmooth);
    }

    [Fact]
    public void A_smaller_budget_plans_less_work()
    {
        CandidateSelection selection = CandidatesFor(Offices.Make(60, 400), Horizon.Day);
        double[] minutes = [0.2, 1, 3];

        double[] seconds = [.. minutes.Select(budget => selection.Within(budget).Sum(candidate => candidate.Seconds))];

        Assert.All(minutes.Zip(seconds), pair => Assert.InRange(pair.Second, 0.3 * 60 * pair.First, 60 * pair.First));
    }

    [Fact]
    public void It_says_when_the_budget_is_too_small()
    {
        CandidateSelection selection = CandidatesFor(Offices.Make(60, 400), Horizon.Day);

        Assert.Empty(selection.Notes(10));
        Assert.Collection(
            selection.Notes(0.01),
            note => Assert.Contains("no time to try the regression with networks", note),
            note => Assert.Contains("response", note),
            note => Assert.Contains("lightest", note)
        );
    }

    [Fact]
    public void Weights_and_calibration_see_nothing_after_the_cut_off()
    {
        (Dataset data, var spec) = (Offices.Make(2, 40), new ForecastSpec(Horizon.Day, DelayHours: 36));
        Trial honest = Trial.Run("auto budget_minutes=0.03", data, spec);
        Origin origin = honest.Backtest.Views[0].Origin;

        Trial changed = Trial.Run(
            "auto budget_minutes=0.03",
            data.WithMeters(data.Meters.Select(meter => meter.Changed((step, kwh) => step < origin.Cutoff ? kwh : -3 * kwh))),
            spec
        );

        Assert.Contains("by their errors", honest.Notes[0]);
        Assert.Equal(Trial.Numbers(honest.Forecasts, end: origin.End), Trial.Numbers(changed.Forecasts, end: origin.End));
    }

    [Fact]
    public void It_beats_the_plain_rules_and_tells_what_it_chose()
    {
        Assert.InRange(OnOffices.Value.Scores.Skill!.Value, 85, 100);
        Assert.Matches(
            @"^The load is smooth\. The blend is .*Regression with networks \d+%.*last 23 training days, and in part by a rule for short histories\..*left out: 7-day average",
            OnOffices.Value.Notes[0]
        );
        Assert.StartsWith("For (total): ", OnOffices.Value.Notes[^1]);
    }

    [Fact]
    public void The_weathers_part_is_what_the_departure_from_last_weeks_temperature_causes()
    {
        (MeterForecast forecast, Dataset data) = (OnOffices.Value.Of("office 1"), OnOffices.Value.Backtest.Data);
        MeterHistory meter = data.Histories()[0];
        double Heating(float celsius) => Offices.KwhPerDegree * Math.Max(15 - celsius, 0);
        Series truth = forecast.Values.Map(
            (step, _) =>
                (float)(Heating(meter.Weather.TemperatureC[step]) - Heating(meter.UsualWeather(WeatherMeasure.Temperature, step)))
        );

        Assert.InRange(truth.Map((step, kwh) => kwh - forecast.FromWeather[step]).MeanSize() / truth.MeanSize(), 0, 0.4);
    }

    [Fact]
    public void The_calendars_part_lifts_working_hours_and_lowers_weekends_and_the_totals_parts_are_its_meters()
    {
        (ForecastSet forecasts, MeterForecast office) = (OnOffices.Value.Forecasts, OnOffices.Value.Of("office 1"));
        int mondayNoon = forecasts.First + 12;

        // Working hours add 25 kWh, on five days of seven.
        Assert.InRange(office.FromCalendar[mondayNoon + 24], 2, 12);
        Assert.InRange(office.FromCalendar[mondayNoon + (5 * 24)], -25, -6);
        Assert.Equal(
            forecasts.Meters.Sum(meter => meter.FromRecentLoad(mondayNoon)),
            forecasts.Totals[0].Sum.FromRecentLoad(mondayNoon),
            1e-3
        );
    }

    [Fact]
    public void Without_weather_none_of_the_forecast_is_put_down_to_it() =>
        Assert.Equal(
            0,
            Trial
                .Run("auto budget_minutes=0.01", Offices.Make(1, 30, withWeather: false), new ForecastSpec(Horizon.Day))
                .Forecasts.Meters[0]
                .FromWeather.MeanSize()
        );

    private static CandidateSelection CandidatesFor(Dataset data, Horizon horizon) =>
        new(
            new FitRequest(
                data.Histories(),
                new ForecastSpec(horizon),
                Catalogue.All.Entry("auto", horizon).Options,
                0,
                new Work()
            )
        );
}
