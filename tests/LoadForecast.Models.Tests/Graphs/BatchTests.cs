using LoadForecast.Core;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Graphs;
using LoadForecast.Models.Neural.Torch;
using TorchSharp;

namespace LoadForecast.Models.Tests.Graphs;

/// <summary>Batches and losses on a device against the kernel's, which go through in parts.</summary>
public class BatchTests
{
    private const int Inputs = 11,
        Batch = 150;

    private static readonly QuantileHead Head = new(Spread: 0.4f, Error: 0.2f);

    private readonly Examples _examples = Draw();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_engines_give_each_member_the_same_loss_and_gradient(bool hasTensorLoss)
    {
        Graph graph = GraphOf(dropout: 0);
        Member[] members = Member.Start(graph, 2, seed: 1);
        int[] chosen = new Random(2).GetItems<int>([.. Enumerable.Range(0, _examples.Count)], 2 * members.Length * Batch);
        using var stock = new TorchEnsemble(graph, members, TorchRuntime.DeviceOf(gpu: null));
        using var batches = new TorchBatches(
            stock,
            _examples,
            Head.Loss,
            hasTensorLoss ? new TorchQuantileLoss(Head, stock.Device) : null,
            Batch
        );
        batches.Plan(chosen);
        batches.Learn(0);
        batches.TakeLosses();
        batches.Learn(1);

        foreach ((int member, double loss) in batches.TakeLosses().Index())
        {
            using var kernel = new KernelGraph(graph, members[member].Weights);
            using var parts = new KernelBatches(kernel, QuantileHead.Outputs, _examples, Head.Loss, Batch);
            parts.Plan(chosen);
            parts.Learn(members.Length + member);
            Assert.Equal(1, loss / parts.TakeLosses()[0], 1e-5);
            Reference.AssertClose(
                stock.Gradient(member).Select(value => (double)value),
                kernel.Gradient(0).Select(value => (double)value),
                1e-3
            );
        }
    }

    // META holds no values, so any that came to the host would fail the step.
    [Fact]
    public void A_step_with_a_loss_in_tensors_never_leaves_its_device()
    {
        _ = TorchRuntime.Device;
        Graph graph = GraphOf(dropout: 0.1f);
        using var engine = new TorchEnsemble(graph, Member.Start(graph, 2, seed: 1), torch.META);
        using var batches = new TorchBatches(engine, _examples, Head.Loss, new TorchQuantileLoss(Head, torch.META), Batch);

        batches.Plan(new int[2 * Batch]);
        batches.Learn(0);
        engine.StepAdam(0.01f, 0.5f);

        Assert.Contains("meta", Assert.ThrowsAny<Exception>(batches.TakeLosses).Message);
    }

    [Fact]
    public void Dropout_in_place_drops_its_share_of_values_and_slopes()
    {
        var graph = new Graph();
        graph.Dropout(graph.Dense(8, Activation.Silu, [graph.Input(1)]), 0.2f);
        using var engine = new KernelGraph(graph, [.. Enumerable.Range(0, graph.WeightCount).Select(i => i < 8 ? 0f : 20)]);

        float[] outputs = [.. engine.Forward(new Examples(1, 2001), drops: true)];
        engine.Backward([.. outputs.Select(_ => 1f)]);

        Assert.Equal(0.2, outputs.Average(value => value == 0 ? 1 : 0), 0.015);
        Assert.Equal(outputs.Sum() / 20, engine.Gradient(0)[8..].Sum(), 0.5);
    }

    [Fact]
    public void Packed_examples_keep_three_digits_of_each_input_and_the_rest_exactly()
    {
        _examples[7][0] = 1e9f;
        using var packed = new PackedExamples(_examples.Columns, _examples.Count);
        packed.Write(0, _examples.Count, (some, done) => _examples.Read([.. Enumerable.Range(done, some.Count)], some.Values));
        _examples[7][0] = (float)Half.MaxValue;

        var row = new float[_examples.Columns];
        for (int i = 0; i < _examples.Count; i++)
        {
            packed.Read([i], row);
            Assert.Equal(_examples[i][Inputs..], row.AsSpan(Inputs));
            Assert.All(_examples[i][..Inputs].ToArray().Zip(row), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-7 + (Math.Abs(pair.First) / 2000))
            );
        }
    }

    private static Graph GraphOf(float dropout) =>
        new StepNetworkShape(Inputs, Slots: 4, Meters: 3, Layers: 2, Units: 72, dropout).Build();

    private static Examples Draw()
    {
        (var random, var examples) = (new Random(1), new Examples(Inputs + StepColumns.Count, 300));
        for (int at = 0; at < examples.Values.Length; at++)
        {
            examples.Values[at] = at % examples.Columns < Inputs ? (float)random.NextNormal() : 3 * random.NextSingle();
        }

        for (int i = 0; i < examples.Count; i++)
        {
            examples[i][StepColumns.Anchor] -= 1.5f;
        }

        return examples;
    }
}
