using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>A model across meters that learns from a third of them.</summary>
public class SampleTests
{
    private const int Days = 56,
        Tested = 7;

    private static readonly Dataset Homes = Synthetic.Homes(60, Days + Tested);
    private static readonly int Cutoff = Homes.First + (24 * Days);
    private static readonly ForecastSpec Spec = new(Horizon.Day);
    private static readonly Entry Trees = Catalogue.All.Entry(
        "gbm",
        Spec.Horizon,
        Synthetic.Settings("trees=40 learning_rate=0.2 samples=20000 explain=false")
    );

    [Fact]
    public void The_sample_does_not_depend_on_the_partitions()
    {
        TrainingPlan whole = Plan([Homes]),
            parted = Plan(Homes.Meters.Reverse().Chunk(7).Select(Homes.WithMeters));

        Assert.InRange(whole.Sample.Count, 19, 21);
        Assert.Equal(whole.Sample, parted.Sample);
    }

    [Fact]
    public void Meters_outside_the_sample_get_forecasts_and_bands_as_good_as_from_a_fit_on_all()
    {
        TrainingPlan sampled = Plan([Homes]);
        (double Error, double Cover) ScoreOf(TrainingPlan plan)
        {
            Forecaster model = new Trainer(Trees, plan, Homes).FitAll(new Work());
            MeterForecast[] others =
            [
                .. model
                    .Forecast(
                        Homes,
                        AsOf.Replay(Homes, Spec, Cutoff, Homes.End, TargetWeather.Recorded),
                        model.NewState(),
                        new Work()
                    )
                    .Nearest.Meters.Where(meter => !sampled.Sample.Contains(meter.MeterId)),
            ];
            var points = (
                from forecast in others
                let load = Homes.Meters.Single(meter => meter.Id == forecast.MeterId).Load
                from step in Enumerable.Range(Cutoff, 24 * Tested)
                where float.IsFinite(load[step])
                select (
                    Error: Math.Abs(forecast.Values[step] - load[step]),
                    IsIn: forecast.Quantiles[0][step] <= load[step] && load[step] <= forecast.Quantiles[^1][step]
                )
            ).ToList();
            Assert.All(others, forecast => Assert.Empty(forecast.Fallbacks));
            return (points.Average(point => point.Error), points.Average(point => point.IsIn ? 1 : 0));
        }

        var (fromAll, fromSample) = (ScoreOf(TrainingPlan.Make(Trees, Homes, Spec, Cutoff, 0)), ScoreOf(sampled));

        Assert.InRange(fromSample.Error / fromAll.Error, 0.9, 1.05);
        Assert.Equal(fromAll.Cover, fromSample.Cover, 0.03);
    }

    [Fact]
    public void An_expert_for_the_total_does_not_make_a_forecast_read_every_meters_years()
    {
        Entry auto = Catalogue.All.Entry("auto", Spec.Horizon, Synthetic.Settings("budget_minutes=0.15"));

        Forecaster model = new Trainer(auto, Plan([Homes], auto), Homes).FitAll(new Work(Threads: 2));

        Assert.InRange(model.Groups[^1].Model.HistoryDays!.Value, 3 * 365, int.MaxValue);
        Assert.InRange(model.HistoryDays!.Value, 60, 100);
    }

    private static TrainingPlan Plan(IEnumerable<Dataset> partitions, Entry? entry = null) =>
        new Planner(entry ?? Trees, Spec, Cutoff, seed: 0) { MostReadings = 20 * 24 * Days }.Plan(
            partitions,
            TargetWeather.Issued
        );
}
