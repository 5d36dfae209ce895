using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>Horizons of hours and days, whose spans overlap.</summary>
public class AnySpanTests
{
    public static TheoryData<string, string> Models { get; } =
    [
        .. from model in Catalogue
            .All.Models.Where(model => model.ServesAnySpan)
            .Select(model => model.Id)
            .Append("week-mean online=true reconcile=true")
        from horizon in new[] { "3h", "3d" }
        select (model, horizon),
    ];

    [Theory]
    [MemberData(nameof(Models))]
    public void One_origin_at_a_time_from_a_saved_model_and_state_gives_the_backtests_forecasts(string model, string horizon)
    {
        Dataset towns = Towns.Make(20);
        Trial trial = Trial.Quick(
            model,
            towns,
            new ForecastSpec(Horizon.Parse(horizon), DelayHours: 1),
            testDays: horizon == "3d" ? 4 : 1
        );
        (var saved, byte[] state) = (Forecaster.Load(trial.Forecaster.Save(), Catalogue.All), trial.Forecaster.NewState().Save());

        foreach ((int origin, AsOf view) in trial.Backtest.Views.Index())
        {
            var resumed = ForecastState.Load(state);
            ForecastSet alone = saved.Forecast(towns, [view], resumed, new Work()).From(0);
            state = resumed.Save();

            Assert.Equal(Trial.Numbers(trial.ByLead.From(origin)), Trial.Numbers(alone), (a, b) =>
                Math.Abs(a - b) <= 1e-5 * Math.Max(1, Math.Abs(a))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_interval_of_every_span_is_forecast_across_a_clock_change(string model, string horizon)
    {
        Dataset data = new SamplePortfolio(Homes: 2, Businesses: 0, new LocalDate(2024, 10, 28), Days: 16).Generate();
        data = data.WithMeters(data.Meters.Select(meter => meter.Changed((_, kwh) => float.IsNaN(kwh) ? 0.1f : kwh)));

        Trial trial = Trial.Quick(model, data, new ForecastSpec(Horizon.Parse(horizon)), testDays: 3);

        int[] lengths = horizon == "3d" ? [48 + 50 + 48, 50 + 48, 48] : [.. Enumerable.Repeat(6, 71), 4, 2];
        Assert.Equal(lengths, trial.Backtest.Views.Select(view => view.Origin.Length));
        Assert.All(lengths.Index(), span =>
            Assert.All(trial.ByLead.From(span.Index).Meters, meter =>
                Assert.Equal(
                    (span.Item, span.Item, 0),
                    (meter.Values.CountMeasured(), meter.Quantiles[QuantileLevels.P95].CountMeasured(), meter.Fallbacks.Count)
                )
            )
        );
    }

    [Theory]
    [InlineData("gbm trees=60 learning_rate=0.15")]
    [InlineData("quantile-net steps=800 runs=1 units=32")]
    [InlineData("expert steps=400")]
    [InlineData("last-value")]
    public void Errors_and_bands_grow_with_the_lead_and_hold_at_each(string model)
    {
        // A load that wanders: the error's spread is known to grow about as the root of the lead.
        var random = new Random(1);
        double level = 0;
        Dataset data = Synthetic.Hourly(24 * 100, ("a", _ => 100 + (level = (0.97 * level) + (2 * random.NextNormal()))));

        Trial trial = Trial.Run(model, data, new ForecastSpec(Horizon.Hours(6)), testDays: 20);

        IReadOnlyList<LeadScores> leads = trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan).ByLead;
        float Width(int lead) =>
            trial.ByLead.Leads[lead].Meters[0].Quantiles is var rows
                ? rows[QuantileLevels.P95].Mean() - rows[QuantileLevels.P05].Mean()
                : 0;
        Assert.InRange(leads[0].Meters.Rmse!.Value, 1.8, 3.1);
        Assert.InRange(leads[5].Meters.Rmse!.Value, 4, 6);
        Assert.InRange(Width(5) / Width(0), 1.6, 3);
        Assert.All(leads, lead => Assert.InRange(lead.Meters.Cover90!.Value, 82, 96));
    }

    [Fact]
    public void Scores_by_lead_are_those_worked_out_by_hand()
    {
        // A day's load is its number, so the last reading is too low by the days that have passed since.
        Trial trial = Trial.Run(
            "last-value",
            Synthetic.Hourly(24 * 20, ("a", hour => hour / 24)),
            new ForecastSpec(Horizon.Days(3), DelayHours: 24),
            testDays: 4
        );

        Scorecard card = trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan);

        Assert.Equal([(96, 2), (72, 3), (48, 4)], card.ByLead.Select(lead => (lead.Total.Points, lead.Total.Mae!.Value)));
        Assert.Equal(((96 * 2) + (72 * 3) + (48 * 4)) / 216.0, card.Meters.Mae!.Value, 1e-9);
    }

    [Theory]
    [InlineData("gbm trees=80 learning_rate=0.15")]
    [InlineData("quantile-net steps=800 runs=1 units=32")]
    [InlineData("expert steps=300 day_runs=1")]
    [InlineData("response")]
    public void Wind_alone_is_enough_to_learn_from(string model)
    {
        var random = new Random(1);
        double gust = 0;
        double[] wind =
        [
            .. Enumerable.Range(0, 24 * 70).Select(_ => Math.Abs(7 + (gust = (0.9 * gust) + (1.5 * random.NextNormal())))),
        ];
        Dataset data = Synthetic.Hourly(wind.Length, ("park", hour => 20 - (4 * Math.Clamp(wind[hour] - 3, 0, 9))));

        Trial trial = Trial.Run(
            model,
            data.WithWeather(
                new Core.Meteorology.Weather(default, WindSpeedMs: Synthetic.Series(data.First, wind.Length, hour => wind[hour]))
            ),
            new ForecastSpec(Horizon.Day),
            testDays: 7
        );

        Assert.InRange(trial.Scores.Skill!.Value, 50, 100);
    }

    [Fact]
    public void A_simulated_weather_forecast_costs_what_its_errors_are_worth()
    {
        // An office's load moves by 0.8 kWh a degree. The errors' spread grows from 1.0 °C at midnight to 1.5 °C a day later.
        Dataset office = Offices.Make(count: 1, days: 100);
        var spec = new ForecastSpec(Horizon.Day, IssueTime: new TimeOnly(10, 0));
        (Trial reads, Trial ignores) = (Trial.Run("vanilla", office, spec, testDays: 40), Trial.Run("week-mean", office, spec));

        double simulated = SimulatedWeatherForecast.Of(reads.Backtest, reads.Forecaster, new Work())!.Total.Rmse!.Value;

        Assert.Equal(
            Offices.KwhPerDegree * 1.25,
            Math.Sqrt(Math.Pow(simulated, 2) - Math.Pow(reads.Scores.Rmse!.Value, 2)),
            0.25
        );
        Assert.Null(SimulatedWeatherForecast.Of(ignores.Backtest, ignores.Forecaster, new Work()));
    }

    [Fact]
    public void The_papers_models_keep_their_horizons() =>
        Assert.StartsWith(
            "lstm does not forecast the 7d horizon. These do: auto, last-value,",
            Assert.Throws<InputException>(() => Catalogue.All.Entry("lstm", Horizon.Days(7))).Message
        );
}
