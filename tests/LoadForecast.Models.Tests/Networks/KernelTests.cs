using System.Runtime.Intrinsics;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Torch;
using LoadForecast.Models.Numerics;
using TorchSharp;

namespace LoadForecast.Models.Tests.Networks;

/// <summary>The built-in kernel against TorchSharp's stock LSTM, RNN and Linear.</summary>
public class KernelTests
{
    public static TheoryData<bool, int, int, int, int, int, int, int, int> Shapes { get; } =
        new()
        {
            // LSTM?, layers, units, linear units, outputs, lookups, steps, scored steps, batch
            { true, 2, 20, 0, 1, 3, 6, 1, 32 },
            { true, 5, 30, 0, 7, 1, 48, 8, 7 },
            { true, 3, 136, 64, 1, 0, 12, 1, 13 },
            { true, 1, 1, 3, 1, 1, 1, 1, 1 },
            { false, 2, 30, 0, 1, 2, 24, 4, 9 },
            { false, 2, 20, 0, 7, 0, 1, 1, 33 },
        };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Outputs_gradients_and_updates_match_the_stock_modules(
        bool lstm,
        int layers,
        int units,
        int linear,
        int outputs,
        int lookups,
        int steps,
        int scored,
        int count
    ) =>
        Compare(
            new NetworkShape(lstm ? Cell.Lstm : Cell.Tanh, 5, 10 * lookups, layers, units, linear, outputs),
            new SequenceBatch(steps, scored, 5, lookups, count),
            "cpu",
            1e-4
        );

    [Fact]
    public void The_same_holds_on_a_GPU()
    {
        Assert.SkipUnless(TrainingDevice.Gpu is not null, "There is no CUDA device.");
        Compare(new NetworkShape(Cell.Lstm, 5, 20, 2, 20, 8, 7), new SequenceBatch(6, 2, 5, 2, 32), "cuda", 5e-3);
    }

    [Fact]
    public void Adam_takes_the_same_steps_as_PyTorch()
    {
        // torch.optim.AdamW(lr=0.1, weight_decay=0.5), from a weight of 1 with gradients 2, -1 and 0.5; and the same without decay.
        (var adam, float[] weights) = (new Adam(count: 16, decaying: 8), [.. Enumerable.Repeat(1f, 16)]);
        foreach (float gradient in new[] { 2, -1, 0.5f })
        {
            adam.Update(weights.AsSpan().Vectors(), [Vector256.Create(gradient), Vector256.Create(gradient)], 0.1f, 0.5f);
        }

        Reference.AssertClose([0.707780, 0.839323], [weights[0], weights[8]], 1e-5);
    }

    [Fact]
    public void The_activations_are_accurate_and_saturate_cleanly() =>
        Assert.All(Enumerable.Range(-400, 801).Select(i => i / 20f).Concat([-1e30f, 1e30f]), x =>
        {
            Assert.Equal(Math.Tanh(x), VectorMath.Tanh(Vector256.Create(x))[0], 5e-7);
            Assert.Equal(1 / (1 + Math.Exp(-x)), VectorMath.Sigmoid(Vector256.Create(x))[0], 5e-7);
        });

    private static void Compare(NetworkShape shape, SequenceBatch batch, string device, double tolerance)
    {
        var random = new Random(1);
        float[] weights = shape.InitialWeights(random);
        _ = TorchRuntime.Device;
        using var stock = new TorchNetwork(shape, weights, torch.device(device));
        SharedPool.FillWithNaN();
        using var kernel = new KernelNetwork(shape, weights);
        for (int round = 0; round < 3; round++)
        {
            // The batch shrinks, so stale rows in a reused buffer would show.
            Randomise(batch, Math.Max(1, batch.Capacity - round), random);
            float[] expected = [.. stock.Forward(batch)];
            AssertClose(expected, kernel.Forward(batch), tolerance);

            float[] outputGradient =
            [
                .. expected.Select((_, at) => at % shape.Output.Width < shape.Output.Units ? random.NextSingle() - 0.5f : 0),
            ];
            stock.Backward(outputGradient);
            kernel.Backward(outputGradient);
            foreach (
                Block block in shape
                    .Recurrent.Concat(shape.Head)
                    .SelectMany(layer => new[] { layer.Input, layer.Recurrent, layer.Bias })
            )
            {
                AssertClose(block.In([.. stock.ReadGradient()]), block.In([.. kernel.ReadGradient()]), tolerance);
            }

            // Adam divides by the gradient's size, which magnifies rounding where that is next to nothing. So the step is judged as a whole.
            float[] before = [.. weights];
            stock.Update(0.01f, 0.5f);
            kernel.Update(0.01f, 0.5f);
            float[] stepped = [.. stock.ReadWeights()];
            Assert.InRange(
                stepped.Zip(weights, (a, b) => Math.Abs(a - b)).Sum() / stepped.Zip(before, (a, b) => Math.Abs(a - b)).Sum(),
                0,
                10 * tolerance
            );
            stock.WriteWeights(weights);
        }
    }

    private static void Randomise(SequenceBatch batch, int count, Random random)
    {
        batch.Count = count;
        foreach (ref float number in batch.Numbers)
        {
            number = (4 * random.NextSingle()) - 2;
        }

        for (int at = 0; at < batch.Categories.Length; at++)
        {
            batch.Categories[at] = (10 * (at % batch.Lookups)) + random.Next(10);
        }
    }

    // The tolerance is a share of the largest expected value.
    private static void AssertClose(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual, double tolerance)
    {
        double[] wanted = [.. expected.ToArray().Select(value => (double)value)];
        Reference.AssertClose(
            wanted,
            actual.ToArray().Select(value => (double)value),
            tolerance * wanted.Select(Math.Abs).DefaultIfEmpty().Max()
        );
    }
}
