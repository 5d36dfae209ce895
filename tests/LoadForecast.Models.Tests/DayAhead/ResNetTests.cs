using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Families.ResNets;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Tests.DayAhead;

public class ResNetTests
{
    private static readonly ForecastSpec Day = new(Horizon.Day);
    private static readonly ResNetInputs Published = new(
        Slots: 24,
        Months: 6,
        Weeks: 4,
        Extended: false,
        1,
        new WeatherInputs([WeatherMeasure.Temperature], [new(0, 1, 0, 100 / 1.8f)])
    );

    [Fact]
    public void The_inputs_are_those_of_Table_I()
    {
        Dataset data = Synthetic.Hourly(24 * 200, ("a", hour => hour)).WithTemperature(hour => -32 / 1.8);
        MeterHistory meter = data.Histories()[0];
        const int Midnight = 24 * 180,
            Hour = 5;

        float[] example = Published
            .Encode([TargetDay.Of(new LoadView(meter, meter.Load, new Scale(0, 1, 0)), data.First + Midnight)])
            .Values;

        float[][] inputs =
        [
            .. GraphOf("")
                .Nodes.OfType<InputNode>()
                .Select(input =>
                    example.AsSpan(input.Column + (input.Stack > 1 ? Hour * input.Units : 0), input.Units).ToArray()
                ),
        ];
        float[] Lags(params int[] days) => [.. days.SelectMany(back => new float[] { Midnight + Hour - (24 * back), 0 })];

        // Day 180 is Saturday 6 July.
        Assert.Equal(
            [
                Lags(28, 56, 84, 112, 140, 168),
                Lags(7, 14, 21, 28),
                Lags(1, 2, 3, 4, 5, 6, 7),
                [0, 1, 0, 0, 0, 1],
                [1, 0],
                [0],
                [.. Enumerable.Range(Midnight - 24, 24).Select(hour => (float)hour)],
            ],
            inputs.Select(input => input.Select(value => MathF.Round(value, 3) + 0).ToArray())
        );
    }

    [Fact]
    public void The_structures_have_the_papers_numbers_of_weights()
    {
        static int Dense(int inputs, int units) => (inputs + 1) * units;
        static int Count(string settings) => GraphOf(settings).Weights.Sum(stack => stack.Copies * stack.Rows * stack.Units);
        int own = Dense(12, 10) + Dense(8, 10) + Dense(14, 10) + Dense(24, 10) + (2 * Dense(6, 5)) + Dense(10, 1),
            between = Dense(37, 10) + Dense(15, 10) + Dense(21, 10),
            block = Dense(24, 20) + Dense(20, 24);

        Assert.Equal(24 * (own + between), Count("structure=basic"));
        Assert.Equal((24 * own) + between, Count("structure=basic share_hours=true"));
        Assert.Equal(30 * block, Count("structure=resnet") - Count("structure=basic"));
        Assert.Equal(20 * block, Count("structure=plus") - Count("structure=basic"));
    }

    [Fact]
    public void An_hours_error_reaches_the_networks_of_the_hours_before_it_and_no_later_one()
    {
        Graph graph = GraphOf("structure=basic");
        using var network = new KernelGraph(graph, graph.InitialWeights(new Random(1)));
        network.Forward(new Examples(graph.InputColumns, 1), drops: false);

        network.Backward([.. Enumerable.Range(0, 24).Select(hour => hour == 9 ? 1f : 0)]);

        Assert.Equal(
            Enumerable.Range(0, 24).Select(hour => hour <= 9),
            graph.Nodes.OfType<PushNode>().Select(push => network.Gradient(0)[((DenseNode)push.Newest).Layer.Bias.Offset] != 0)
        );
    }

    [Fact]
    public void The_ensemble_holds_each_snapshot_of_each_run()
    {
        var model = (FittedResNet)
            Trial
                .Run("resnet-plus runs=2 epochs=5 snapshots=3 snapshot_gap=2 passes=0", Offices.Make(1, 30), Day)
                .Forecaster.Groups[0]
                .Model;

        Assert.Equal(6, model.Snapshots.DistinctBy(weights => weights.Sum()).Count());
    }

    [Fact]
    public void It_learns_the_week_and_the_weather_and_its_dropout_intervals_hold()
    {
        Trial trial = Trial.Run(
            "resnet-plus runs=1 epochs=120 passes=20 intervals=native",
            Offices.Make(1, 330),
            Day,
            testDays: 40,
            threads: 2
        );

        Assert.InRange(trial.Scores.Skill!.Value, 80, 100);
        Assert.InRange(trial.Scores.Cover90!.Value, 84, 99);
        Assert.Empty(trial.Notes);
    }

    [Fact]
    public void Beta_brings_the_intervals_to_their_coverage_beside_the_variance_from_dropout()
    {
        var random = new Random(1);
        MeterHistory[] meters = Synthetic
            .Hourly(24 * 400, ("a", hour => 50 + ((hour % 24 < 12 ? 1 : 3) * Core.Seeds.NextNormal(random))))
            .Histories();
        var scales = GroupScales.Fit(meters, Scaling.Peak);
        Series Flat(float kwh) => meters[0].Load.Map((_, _) => kwh);
        InherentNoise Fit(float dropout) =>
            InherentNoise.Fit(
                new Holdout(
                    new Dictionary<(string, int), Series[]>
                    {
                        [("a", 0)] = [Flat(50), .. QuantileLevels.Normal.ToArray().Select(z => Flat(50 + (z * dropout)))],
                    }
                ),
                meters,
                scales
            );

        Assert.Equal(9, Fit(0).Variances[12..].Average() / Fit(0).Variances[..12].Average(), 0.6);
        Assert.Equal(1, Fit(0).Beta, 0.08);
        Assert.InRange(Fit(1).Beta, 0.4, 0.8);
    }

    [Fact]
    public void It_says_what_it_does_without()
    {
        Trial trial = Trial.Run("resnet-plus runs=1 epochs=2", Offices.Make(1, 30, shift: -25, withWeather: false), Day);

        Assert.Collection(
            trial.Notes,
            note => Assert.Contains("no weather", note),
            note => Assert.Contains("looks back only 7 days", note),
            note => Assert.Contains("not from MAPE", note)
        );
    }

    private static Graph GraphOf(string settings) =>
        ResNetGraph.Of(
            Published,
            Catalogue.All.Entry("resnet-plus", Horizon.Day, Synthetic.Settings($"preset=paper {settings}")).Options
        );
}
