using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Families.ResNets;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Graphs;
using LoadForecast.Models.Neural.Torch;
using TorchSharp;

namespace LoadForecast.Models.Tests.Graphs;

/// <summary>The kernel's hand-written gradients against TorchSharp's automatic ones, and stacked members against single ones.</summary>
public class EngineTests
{
    private const int Count = 5;

    public static TheoryData<string> Graphs { get; } =
    ["structure=plus blocks=3", "structure=resnet blocks=7", "structure=basic share_hours=true", "steps", "perceptron"];

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Both_engines_give_the_same_outputs_and_gradients(string name) => Compare(GraphOf(name), torch.CPU, 2e-4);

    [Fact]
    public void The_same_holds_on_a_GPU()
    {
        Assert.SkipUnless(TrainingDevice.Gpu is not null, "There is no CUDA device.");
        Compare(GraphOf("structure=plus"), torch.CUDA, 5e-3);
    }

    // META refuses to mix with the CPU, as CUDA does. It holds no values, so only the reading of the outputs may fail.
    [Fact]
    public void Every_tensor_of_a_training_step_is_on_the_chosen_device()
    {
        _ = TorchRuntime.Device;
        Graph graph = GraphOf("structure=plus");
        using var engine = new TorchEnsemble(graph, Member.Start(graph, 1, seed: 3), torch.META);

        Assert.Contains(
            "Cannot copy out of meta tensor",
            Assert.ThrowsAny<Exception>(() => engine.Forward(ExamplesFor(graph, Count, 0), drops: true)).Message
        );
        engine.Backward(Pull(graph, Count, 0));
        engine.StepAdam(0.01f, 0.5f);
        engine.StepRprop();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_engines_take_the_same_steps(bool rprop)
    {
        Graph graph = GraphOf("perceptron");
        Member[] member = Member.Start(graph, 1, seed: 3);
        using var kernel = new KernelGraph(graph, [.. member[0].Weights]);
        using var stock = new TorchEnsemble(graph, member, TorchRuntime.Device);
        for (int step = 0; step < 6; step++)
        {
            foreach (IEnsemble engine in new IEnsemble[] { kernel, stock })
            {
                engine.Forward(ExamplesFor(graph, Count, step), drops: false);
                engine.Backward(Pull(graph, Count, step));
                (rprop ? engine.StepRprop : (Action)(() => engine.StepAdam(0.01f, 0.5f)))();
            }
        }

        AssertClose(stock.Weights(0), kernel.Weights(0), 1e-4);
        Assert.NotEqual(member[0].Weights, kernel.Weights(0));
    }

    [Fact]
    public void Rprop_lengthens_a_step_while_the_sign_holds_and_rests_when_it_turns()
    {
        var graph = new Graph();
        graph.Dense(1, Activation.None, [graph.Input(1)]);
        using var engine = new KernelGraph(graph, new float[graph.WeightCount]);
        float[] path =
        [
            .. new[] { 5f, 0.001f, -70, -1 }.Select(pull =>
            {
                engine.Forward(new Examples([1], 1, 1), drops: false);
                engine.Backward([pull, 0, 0, 0, 0, 0, 0, 0]);
                engine.StepRprop();
                return engine.Weights(0)[0];
            }),
        ];

        AssertClose([-0.001f, -0.0022f, -0.0022f, -0.0016f], path, 1e-7);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Dropout_drops_its_share_keeps_the_mean_and_passes_gradient_only_through_what_it_kept(bool onTorch)
    {
        var graph = new Graph();
        graph.Dropout(graph.Dense(8, Activation.None, [graph.Input(1)]), 0.2f);
        float[] weights = [.. Enumerable.Range(0, graph.WeightCount).Select(i => i < 8 ? 0f : 1)];
        using IEnsemble engine = onTorch
            ? new TorchEnsemble(graph, [new Member(weights, 1)], TorchRuntime.Device)
            : new KernelGraph(graph, weights);
        var examples = new Examples(1, 2000);

        Assert.All(engine.Forward(examples, drops: false).ToArray(), value => Assert.Equal(1, value));
        float[] outputs = [.. engine.Forward(examples, drops: true)];
        engine.Backward([.. outputs.Select(_ => 1f)]);

        Assert.Equal(0.2, outputs.Average(value => value == 0 ? 1 : 0), 0.015);
        Assert.Equal(1, outputs.Average(), 0.02);
        Assert.Equal(outputs.Sum(), engine.Gradient(0)[8..].Sum(), 0.5);
    }

    private static void Compare(Graph graph, torch.Device device, double tolerance)
    {
        _ = TorchRuntime.Device;
        var random = new Random(1);

        // Biases start at zero, where a mistake in them would not show.
        Member[] members =
        [
            .. Member.Start(graph, 2, seed: 1).Select(member => member with { Weights = Shaken(graph, member.Weights, random) }),
        ];
        (Examples examples, float[] pull) = (ExamplesFor(graph, 2 * Count, 1), Pull(graph, 2 * Count, 1));
        using var stock = new TorchEnsemble(graph, members, device);
        float[][] outputs = [.. stock.Forward(examples, drops: false).ToArray().Chunk(pull.Length / 2)];
        stock.Backward(pull);

        foreach ((int i, Member member) in members.Index())
        {
            SharedPool.FillWithNaN();
            using var kernel = new KernelGraph(graph, member.Weights);
            AssertClose(
                outputs[i],
                [
                    .. kernel.Forward(
                        new Examples(examples.Values.Chunk(examples.Values.Length / 2).ElementAt(i), examples.Columns, Count),
                        drops: false
                    ),
                ],
                tolerance
            );
            kernel.Backward(pull.Chunk(pull.Length / 2).ElementAt(i));
            AssertClose(stock.Gradient(i), kernel.Gradient(0), tolerance);
            Assert.All(graph.Weights, stack =>
                Assert.Contains(kernel.Gradient(0).AsSpan(stack.Offset, stack.Length).ToArray(), value => value != 0)
            );
        }
    }

    private static float[] Shaken(Graph graph, float[] weights, Random random)
    {
        foreach (WeightStack bias in graph.Weights.Where(stack => stack.Spread == 0))
        {
            for (int at = 0; at < bias.Length; at++)
            {
                weights[bias.Offset + at] = at % Graph.Padded(bias.Units) < bias.Units ? 0.1f * (float)random.NextNormal() : 0;
            }
        }

        return weights;
    }

    private static Graph GraphOf(string name)
    {
        var graph = new Graph();
        graph.Dense(
            3,
            Activation.None,
            [graph.Dense(9, Activation.Sigmoid, [graph.Dense(20, Activation.Relu, [graph.Input(7)])])]
        );
        var weather = new WeatherInputs([WeatherMeasure.Temperature], [default]);
        return name switch
        {
            "perceptron" => graph,
            "steps" => new StepNetworkShape(Inputs: 11, Slots: 24, Meters: 3, Layers: 3, Units: 20, Dropout: 0.1f).Build(),
            _ => ResNetGraph.Of(
                new ResNetInputs(Slots: 24, Months: 2, Weeks: 4, Extended: false, 1, weather),
                Catalogue.All.Entry("resnet-plus", Horizon.Day, Synthetic.Settings(name)).Options
            ),
        };
    }

    private static Examples ExamplesFor(Graph graph, int count, int seed)
    {
        var random = new Random(seed);
        HashSet<int> categories = [.. graph.Nodes.OfType<LookupNode>().Select(lookup => lookup.Column)];
        return new Examples(
            [
                .. Enumerable
                    .Range(0, count * graph.InputColumns)
                    .Select(at => categories.Contains(at % graph.InputColumns) ? random.Next(4) : (float)random.NextNormal()),
            ],
            graph.InputColumns,
            count
        );
    }

    private static float[] Pull(Graph graph, int count, int seed)
    {
        var random = new Random(-seed - 1);
        return
        [
            .. Enumerable
                .Range(0, count * graph.Output.Width)
                .Select(at => at % graph.Output.Width < graph.Output.Units ? (float)random.NextNormal() : 0),
        ];
    }

    private static void AssertClose(float[] expected, float[] actual, double tolerance) =>
        Reference.AssertClose(expected.Select(value => (double)value), actual.Select(value => (double)value), tolerance);
}
