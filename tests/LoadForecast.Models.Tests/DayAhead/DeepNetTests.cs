using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Families.DeepNets;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Tests.DayAhead;

public class DeepNetTests
{
    private static readonly ForecastSpec Day = new(Horizon.Day);

    [Theory]
    [InlineData(30, new[] { 29, 25, 24, 23, 22 })]
    [InlineData(33, new[] { 28, 27, 26, 20, 19 })]
    public void The_window_holds_the_latest_days_of_the_same_kind(int day, int[] window)
    {
        // Day 28 is a Monday and a holiday.
        Dataset plain = Synthetic.Hourly(24 * 40, ("a", hour => hour / 24));
        MeterHistory meter = new Dataset(
            plain.Calendar.Grid,
            plain.Calendar.Zone,
            plain.Meters,
            holidays: [Synthetic.Monday.PlusDays(28)]
        ).Histories()[0];
        var inputs = new DeepNetInputs(Slots: 24, Window: 5, Extended: false, new WeatherInputs([], []));

        float[] example = inputs
            .Encode([TargetDay.Of(new LoadView(meter, meter.Load, new Scale(0, 1, 0)), plain.First + (24 * day))])
            .Values;

        Assert.Equal(window, Enumerable.Range(0, 5).Select(i => (int)example[i * 26]));
    }

    [Theory]
    [InlineData("dnn", 60)]
    [InlineData("dnn engine=torch folds=2", 55)]
    [InlineData("dnn init=rbm", 45)]
    [InlineData("snn", 60)]
    [InlineData("dnn preset=paper units=32 folds=3", 40)]
    public void It_learns_working_days_days_off_and_the_weather(string model, double skill) =>
        Assert.InRange(
            Trial.Run($"{model} intervals=quick", Offices.Make(1, 200), Day, testDays: 21).Scores.Skill!.Value,
            skill,
            100
        );

    [Fact]
    public void Cross_validation_stops_training_once_the_held_out_days_stop_improving()
    {
        IReadOnlyList<EpochLoss> curve = Trial
            .Run("dnn patience=7 epochs=5000", Synthetic.Homes(1, 100), Day)
            .Forecaster.Groups[0]
            .Model.LearningCurve;

        Assert.Equal(curve.Count - 8, curve.Index().MinBy(epoch => epoch.Item.Validation).Index);
        Assert.True(curve[^1].Training < curve[0].Training);
    }

    [Fact]
    public void It_names_the_weather_that_it_lacks() =>
        Assert.Equal(
            "The weather has no humidity or wind or sunshine, so it does without.",
            Assert.Single(Trial.Run("dnn epochs=1", Offices.Make(1, 20), Day).Notes)
        );

    [Fact]
    public void An_RBM_learns_to_reconstruct_the_patterns_that_it_is_shown()
    {
        var graph = new Graph();
        var layer = (DenseNode)graph.Dense(6, Activation.Sigmoid, [graph.Input(16)]);
        var random = new Random(1);
        var patterns = new Examples([.. Enumerable.Range(0, 200 * 16).Select(at => at / 16 % 4 == at % 4 ? 1f : 0)], 16, 200);
        var machine = new Rbm(layer, graph.InitialWeights(random), gaussian: false);

        double[] errors = [.. Enumerable.Range(0, 150).Select(_ => machine.Train(patterns, random))];

        // Knowing only how often each unit is on would leave 3/16.
        Assert.InRange(errors[0], 0.18, 0.3);
        Assert.InRange(errors[^1], 0, 0.03);
    }
}
