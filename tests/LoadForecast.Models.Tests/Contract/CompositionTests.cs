using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>Groupings, fallbacks, online correction and totals, around real families.</summary>
public class CompositionTests
{
    private static readonly ForecastSpec Next = new(Horizon.Next);
    private static readonly Dataset Homes = Synthetic.Homes(count: 6, days: 24);

    public static TheoryData<string, string> LearnersAndGroupings { get; } =
    [
        .. from model in new[]
        {
            "lstm epochs=1",
            "bpnn-t epochs=1",
            "knn",
            "elm tries=1 samples=300",
            "svr samples=200",
            "is-hf samples=200 selected=2",
            "arima max_p=1 max_q=0",
        }
        from grouping in new[]
        {
            "random pool_size=2",
            "kmeans clusters=auto",
            "consistency",
            "attribute attribute=segment",
            "all",
        }
        select (model, grouping),
    ];

    [Theory]
    [MemberData(nameof(LearnersAndGroupings))]
    public void A_meter_that_arrives_after_training_joins_a_group_once_it_has_a_week_of_readings(string model, string grouping)
    {
        int arrives = Homes.End - (9 * 24);
        Dataset data = Homes.WithMeters([
            .. Homes.Meters.Skip(1),
            Homes.Meters[0] with
            {
                Id = "late",
                Load = Homes.Meters[0].Load.From(arrives),
            },
        ]);

        Trial trial = Trial.Run($"{model} grouping={grouping}", data, Next, testDays: 10);

        Assert.Null(trial.Forecaster.GroupOf("late"));
        Assert.Equal((arrives, data.End), (trial.Of("late").Values.First, trial.Of("late").Values.End));
        Assert.Equal(
            [FallbackReason.Unknown, FallbackReason.New],
            trial.Of("late").Fallbacks.Select(span => span.Reason).Distinct()
        );
        Assert.Equal(arrives + (7 * 24), trial.Of("late").Fallbacks[^1].End);
    }

    [Fact]
    public void The_result_says_which_rule_stood_in_and_why()
    {
        Meter Like(string id, Func<int, bool> measured) =>
            Homes.Meters[0].Changed((step, kwh) => measured(step - Homes.First) ? kwh : float.NaN) with
            {
                Id = id,
            };
        Dataset data = Homes.WithMeters([
            Homes.Meters[1].Changed((_, _) => 1),
            Like("gaps", hour => hour / 24 % 3 == 0),
            Like("new", hour => hour >= 20 * 24),
            Like("ok", _ => true),
            Like("silent", hour => hour < 240).Stating("supply_to=open"),
            Like("stopped", hour => hour < 240),
        ]);

        Assert.Equal(
            [
                "the 7-day average: most of its readings are missing",
                "the 7-day average: too new to train on",
                "mean of its last known week: no reading for over a week",
                "its usual load times its chance of coming back: its readings have stopped",
                "the 7-day average: its readings never changed",
            ],
            FallbackSummary
                .Of(Trial.Run("knn", data, new ForecastSpec(Horizon.Day)).ByLead)
                .Select(summary => summary.Description)
        );
    }

    [Theory]
    [InlineData("last-value")]
    [InlineData("week-mean")]
    [InlineData("knn")]
    public void A_customer_who_has_left_is_in_neither_total(string model)
    {
        Dataset data = Synthetic.Hourly(
            24 * 90,
            ("left", hour => hour < 24 * 20 ? 50 + (hour % 24) : double.NaN),
            ("stays", hour => 1 + (hour % 24)),
            ("too", _ => 0)
        );

        (_, _, ForecastsByLead byLead) = Trial.Run(model, data, Next);
        ForecastSet forecasts = byLead.Nearest;

        Assert.Equal("zero: no reading for over four weeks", FallbackSummary.Of(byLead)[0].Description);
        Assert.Equal(12.5, forecasts.Totals[0].Sum.Values.Mean(), 1e-3);
        Assert.Equal(12.5, forecasts.Totals[0].Direct.Mean(), 1e-3);
        Assert.Equal(["stays", "too"], data.From(Synthetic.Monday.PlusDays(30)).Meters.Select(meter => meter.Id));
    }

    [Fact]
    public void When_all_readings_are_months_old_nobody_is_taken_to_have_left()
    {
        Dataset data = Synthetic.Hourly(24 * 90, ("a", hour => hour is < 24 * 20 or >= 24 * 89 ? 2 : double.NaN));

        Assert.Equal(2, Trial.Run("week-mean", data, new ForecastSpec(Horizon.Day), testDays: 1).Of("a").Values.Mean());
    }

    [Fact]
    public void A_home_that_stood_empty_in_training_falls_back_once_someone_moves_in()
    {
        MeterForecast home = Trial
            .Run("knn", Synthetic.Hourly(24 * 40, ("a", hour => hour < 24 * 30 ? 0.001 * (hour % 3) : 0.3)), Next, testDays: 10)
            .Of("a");

        Assert.Equal(FallbackReason.Outgrown, Assert.Single(home.Fallbacks).Reason);
        Assert.Equal(0.3, home.Values[home.Values.End - 1], 1e-6);
    }

    [Fact]
    public void A_forecast_from_a_past_origin_knows_nothing_of_a_meter_that_started_later()
    {
        Dataset data = Synthetic.Hourly(24 * 20, ("a", _ => 1), ("later", hour => hour < (24 * 19) + 6 ? double.NaN : 1));
        (var spec, Entry entry) = (new ForecastSpec(Horizon.Day), Catalogue.All.Entry("week-mean", Horizon.Day));
        Origin origin = spec.OriginAt(data.End - 24, data.Calendar);

        Assert.Equal(
            1,
            OneOffForecast
                .Run(
                    entry,
                    TrainingPlan.Make(entry, data, spec, origin.Cutoff, seed: 0),
                    data,
                    AsOf.Issue(data, spec, origin, TargetWeather.Recorded),
                    new Work()
                )
                .Forecasts.Nearest.Totals[0]
                .Sum.Values.Mean()
        );
    }

    [Fact]
    public void Eta_is_chosen_high_for_a_drifting_meter_and_low_for_a_steady_one()
    {
        var random = new Random(1);
        double Eta(Func<int, double> kwh) =>
            Trial
                .Run("empirical-mean online=true eta=auto", Synthetic.Hourly(24 * 40, ("a", kwh)), Next)
                .Forecaster.Groups[0]
                .Eta;

        Assert.InRange(Eta(hour => (hour * 0.05) + (0.1 * random.NextDouble())), 0.3, 1);
        Assert.InRange(Eta(_ => 5 + random.NextDouble()), 0, 0.01);
    }

    [Fact]
    public void No_model_is_asked_to_cross_more_than_a_week_of_silence_even_to_choose_eta()
    {
        var spy = new SilenceSpy();
        Dataset data = Synthetic.Hourly(
            24 * 60,
            ("alive", hour => hour % 24),
            ("dead", hour => hour < 24 * 20 ? hour % 24 : double.NaN),
            ("dying", hour => hour < 24 * 48 ? hour % 24 : double.NaN)
        );

        Trial.Run(
            new Entry(spy, spy.Descriptor.Resolve(Synthetic.Settings("online=true eta=auto"))),
            data,
            Next,
            testDays: 2,
            seed: 0,
            threads: 1
        );

        Assert.Equal(7 * 24, spy.LongestSilence);
    }

    [Fact]
    public void Online_correction_follows_a_shift_that_the_model_cannot()
    {
        Dataset data = Synthetic.Hourly(24 * 20, ("a", hour => hour < 24 * 18 ? 1 : 3));

        Assert.Equal(2, Trial.Run("empirical-mean", data, Next).Scores.Mae);
        Assert.Equal(4.0 / 48, Trial.Run("empirical-mean online=true eta=0.5", data, Next).Scores.Mae!.Value, 1e-6);
    }

    [Fact]
    public void For_a_linear_rule_the_forecast_of_the_sum_is_the_sum_of_the_forecasts()
    {
        ForecastSet forecasts = Trial
            .Run("last-week", Synthetic.Hourly(240, ("a", hour => hour), ("b", hour => hour % 7)), Next)
            .Forecasts;

        Assert.Equal(48, forecasts.Totals[0].Direct.Length);
        Assert.Equal(forecasts.Totals[0].Sum.Values.Values.ToArray(), forecasts.Totals[0].Direct.Values.ToArray());
    }

    [Fact]
    public void A_meters_own_model_does_not_depend_on_the_other_meters()
    {
        string id = Homes.Meters[3].Id;

        Assert.Equal(
            Trial.Run("lstm epochs=1", Homes.WithMeters([Homes.Meters[3]]), Next).Of(id).Values.Values.ToArray(),
            Trial.Run("lstm epochs=1", Homes, Next).Of(id).Values.Values.ToArray()
        );
    }

    [Fact]
    public void A_state_cannot_be_taken_back_to_an_earlier_origin()
    {
        Trial trial = Trial.Run("week-mean online=true", Homes, Next);
        ForecastState state = trial.Forecaster.NewState();
        trial.Forecaster.Forecast(Homes, trial.Backtest.Views, state, new Work());

        Assert.Throws<ArgumentException>(() => trial.Forecaster.Forecast(Homes, trial.Backtest.Views, state, new Work()));
    }

    private sealed class SilenceSpy : IModelFamily, IFittedModel
    {
        public int LongestSilence { get; private set; }

        public ModelDescriptor Descriptor { get; } = new("spy", "", ModelDescriptor.BothHorizons, learns: true);

        public IFittedModel Fit(FitRequest request) => this;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests)
        {
            LongestSilence = Math.Max(LongestSilence, requests.Max(request => request.Meter.Cutoff - request.Meter.Load.End));
            return [.. requests.Select(request => Prediction.ForEachStep(request.Origin, _ => 1))];
        }

        public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
            throw new NotSupportedException();

        public void Save(BinaryWriter writer) => throw new NotSupportedException();
    }
}
