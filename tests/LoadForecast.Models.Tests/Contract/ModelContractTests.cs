using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>What every model in the catalogue must do, on each horizon that it has. A new family is covered as soon as it is registered.</summary>
public class ModelContractTests
{
    private static readonly string[] Variants =
    [
        "lstm engine=torch",
        "lstm preset=paper",
        "pooled-lstm loss=quantile",
        "pooled-lstm preset=paper lookback=8 layers=2",
        "cluster-lstm preset=paper units=8 linear_units=8 layers=2 lookback=4",
        "week-mean online=true eta=auto",
        "arima d=1 grouping=all",
        "svr grouping=consistency",
        "resnet-plus preset=paper structure=resnet blocks=6 share_hours=true",
        "dnn preset=paper init=rbm units=16",
        "dshw preset=paper",
        "sarima preset=paper",
        "quantile-net engine=torch units=8",
        "last-week reconcile=true",
        "knn reconcile=true intervals=quick",
    ];

    private static readonly Dataset Homes = Synthetic.Homes(count: 4, days: 16);

    public static TheoryData<string, string> Models { get; } =
    [
        .. Catalogue
            .All.Models.Select(model => model.Id)
            .Concat(Variants)
            .SelectMany(model => Catalogue.All.Describe(model.Split(' ')[0]).Horizons.Select(horizon => (model, $"{horizon}"))),
    ];

    [Theory]
    [MemberData(nameof(Models))]
    public void Readings_after_a_cut_off_change_no_forecast_made_from_it(string model, string horizon)
    {
        foreach (double delay in new[] { 0, 5, 36 })
        {
            var spec = new ForecastSpec(Horizon.Parse(horizon), delay);
            Trial honest = Trial.Quick(model, Homes, spec, testDays: 3);

            // From the first cut-off on, the change could leak through training. From a later one, through the model's inputs or state.
            foreach (
                Origin origin in new[]
                {
                    honest.Backtest.Views[0].Origin,
                    honest.Backtest.Views[honest.Backtest.Views.Count / 2].Origin,
                }
            )
            {
                Dataset changed = Homes.WithMeters(
                    Homes.Meters.Select(meter =>
                        meter.Changed(
                            (step, kwh) =>
                                step < origin.Cutoff ? kwh
                                : (step - origin.Cutoff) % 7 == 3 ? float.NaN
                                : (step % 5) - (9 * kwh)
                        )
                    )
                );

                Assert.Equal(
                    Trial.Numbers(honest.Forecasts, end: origin.End),
                    Trial.Numbers(Trial.Quick(model, changed, spec, testDays: 3).Forecasts, end: origin.End)
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Readings_before_the_cut_off_do_change_the_models_own_forecasts(string model, string horizon)
    {
        Trial trial = Trial.Quick(model, Homes, new ForecastSpec(Horizon.Parse(horizon)));
        Trial doubled = Trial.Quick(
            model,
            Homes.WithMeters(Homes.Meters.Select(meter => meter.Changed((_, kwh) => 2 * kwh))),
            new ForecastSpec(Horizon.Parse(horizon))
        );

        Assert.All(trial.Forecasts.Meters, meter => Assert.Empty(meter.Fallbacks));
        Assert.Equal(2, doubled.Forecasts.Totals[0].Sum.Values.Mean() / trial.Forecasts.Totals[0].Sum.Values.Mean(), 0.05);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_saved_model_and_a_saved_state_carry_on_with_the_same_forecasts(string model, string horizon)
    {
        Trial trial = Trial.Quick(model, Homes, new ForecastSpec(Horizon.Parse(horizon), DelayHours: 3));
        byte[] artifact = trial.Forecaster.Save(),
            state = trial.Forecaster.NewState().Save();

        foreach (AsOf[] origins in trial.Backtest.Views.Chunk(Horizon.Parse(horizon) == Horizon.Day ? 1 : 17))
        {
            var resumed = ForecastState.Load(state);
            ForecastSet part = Forecaster.Load(artifact, Catalogue.All).Forecast(Homes, origins, resumed, new Work()).Nearest;
            state = resumed.Save();

            Assert.Equal(Trial.Numbers(trial.Forecasts, part.First, part.End), Trial.Numbers(part));
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_seed_repeats_on_any_number_of_threads(string model, string horizon) =>
        Assert.Equal(
            Trial.Numbers(Trial.Quick(model, Homes, new ForecastSpec(Horizon.Parse(horizon)), seed: 7).Forecasts),
            Trial.Numbers(Trial.Quick(model, Homes, new ForecastSpec(Horizon.Parse(horizon)), seed: 7, threads: 3).Forecasts)
        );

    [Theory]
    [MemberData(nameof(Models))]
    public void Days_of_23_and_25_hours_get_a_forecast_for_each_of_their_intervals(string model, string horizon)
    {
        foreach (
            (LocalDate change, Instant start, int halfHours) in new[]
            {
                (new LocalDate(2024, 3, 31), Instant.FromUtc(2024, 3, 31, 0, 0), 46),
                (new LocalDate(2024, 10, 27), Instant.FromUtc(2024, 10, 26, 23, 0), 50),
            }
        )
        {
            Dataset data = new SamplePortfolio(Homes: 2, Businesses: 0, change.PlusDays(1), Days: 12).Generate();
            data = data.WithMeters(data.Meters.Select(meter => meter.Changed((_, kwh) => float.IsNaN(kwh) ? 0.1f : kwh)));

            ForecastSet forecasts = Trial.Quick(model, data, new ForecastSpec(Horizon.Parse(horizon))).Forecasts;

            Assert.Equal(start, data.Calendar.Grid.StartOf(forecasts.First));
            Assert.Equal(
                Horizon.Parse(horizon) == Horizon.Day ? [halfHours, 48] : Enumerable.Repeat(1, halfHours + 48),
                forecasts.Origins.Select(origin => origin.Length)
            );
            Assert.All(forecasts.Meters, meter =>
                Assert.Equal((halfHours + 48, 0), (meter.Values.CountMeasured(), meter.Fallbacks.Count))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Awkward_meters_all_get_finite_forecasts(string model, string horizon)
    {
        int testStart = Homes.End - 48;
        Meter Like(string id, Func<int, float, float> change) => Homes.Meters[0].Changed(change) with { Id = id };
        Dataset data = Homes.WithMeters([
            Homes.Meters[1],
            Like("constant", (_, _) => 0.4f),
            Like("zero", (_, _) => 0),
            Like("negative", (_, kwh) => -3 - kwh),
            Like("exporting", (_, kwh) => kwh - 0.4f),
            Like("gappy", (step, kwh) => step % 3 == 0 || step / 24 % 5 == 0 ? float.NaN : kwh),
            Like("sparse", (step, kwh) => step % 5 == 0 ? kwh : float.NaN),
            Like("three days old", (step, kwh) => step >= testStart - 72 ? kwh : float.NaN),
            Like("starts in the test", (step, kwh) => step >= testStart ? kwh : float.NaN),
            Like("dead", (step, kwh) => step < Homes.First + 100 ? kwh : float.NaN),
            Like("one blip", (step, _) => step == Homes.First + 50 ? 0.001f : 0),
        ]);

        foreach (double delay in new[] { 0, 36 })
        {
            Trial trial = Trial.Quick(model, data, new ForecastSpec(Horizon.Parse(horizon), delay));

            Assert.Equal(
                data.Meters.Select(meter => (meter.Id, 48)),
                trial.Forecasts.Meters.Select(meter => (meter.MeterId, meter.Values.CountMeasured()))
            );
            Assert.All(Trial.Numbers(trial.Forecasts), number => Assert.InRange(number, -100, 100));
            Assert.All(trial.Forecasts.Meters.Append(trial.Forecasts.Totals[0].Sum), AssertQuantilesAreWholeAndInOrder);
            Assert.All(trial.Of("constant").Values.Values.ToArray(), kwh => Assert.Equal(0.4, kwh, 1e-6));
            Assert.All(trial.Of("zero").Values.Values.ToArray(), kwh => Assert.Equal(0, kwh));
            Assert.True(trial.Of("negative").Values.Mean() < 0);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Quarter_hours_without_weather_are_forecast_too(string model, string horizon)
    {
        Dataset data = Synthetic.Homes(count: 1, days: 11, minutes: 15);
        data = new Dataset(
            data.Calendar.Grid,
            data.Calendar.Zone,
            [data.Meters[0].Changed((_, kwh) => float.IsNaN(kwh) ? 0.1f : kwh)]
        );

        MeterForecast forecast = Assert.Single(
            Trial.Quick(model, data, new ForecastSpec(Horizon.Parse(horizon)), testDays: 1).Forecasts.Meters
        );

        Assert.Equal((96, 0), (forecast.Values.CountMeasured(), forecast.Fallbacks.Count));
        AssertQuantilesAreWholeAndInOrder(forecast);
    }

    private static void AssertQuantilesAreWholeAndInOrder(MeterForecast forecast)
    {
        Assert.Equal(
            QuantileLevels.All.Select(_ => forecast.Values.Length),
            forecast.Quantiles.Select(quantile => quantile.CountMeasured())
        );
        Assert.All(forecast.Values.Measured(), value =>
        {
            float[] quantiles = [.. forecast.Quantiles.Select(quantile => quantile[value.Step])];
            Assert.Equal(quantiles.Order(), quantiles);
        });
    }
}
