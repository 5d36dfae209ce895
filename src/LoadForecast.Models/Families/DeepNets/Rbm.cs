using System.Numerics.Tensors;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Graphs;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.DeepNets;

/// <summary>A restricted Boltzmann machine on one sigmoid layer's weights, trained in place by one-step contrastive divergence.</summary>
/// <param name="gaussian">Whether the visible units are real numbers of unit variance, rather than probabilities.</param>
internal sealed class Rbm(DenseNode layer, float[] weights, bool gaussian)
{
    private const int Batch = 16;

    private readonly int _visible = layer.Inputs[0].Width;
    private readonly LinearPass _pass = new(layer.Layer.Matrices[0].For(0), layer.Inputs[0].Width, weights);
    private readonly float[] _visibleBias = new float[layer.Inputs[0].Width];

    /// <summary>Ryu's Figure 3: each hidden layer in turn learns to reproduce what the one below makes of the examples.</summary>
    public static void Pretrain(
        Graph graph,
        float[] weights,
        Examples examples,
        bool gaussianInputs,
        int epochs,
        Random random,
        CancellationToken cancellation
    )
    {
        Node input = graph.Nodes[0];
        var data = new Examples(input.Width, examples.Count);
        for (int i = 0; i < examples.Count; i++)
        {
            examples[i][..input.Units].CopyTo(data[i]);
        }

        foreach (DenseNode layer in graph.Nodes.OfType<DenseNode>().SkipLast(1))
        {
            var machine = new Rbm(layer, weights, gaussianInputs && layer.Inputs[0] == input);
            for (int epoch = 0; epoch < epochs; epoch++)
            {
                cancellation.ThrowIfCancellationRequested();
                machine.Train(data, random);
            }

            data = new Examples(machine.Hidden(data.Values), layer.Width, data.Count);
        }
    }

    /// <summary>One pass over the data. It returns the mean squared error of the reconstructions.</summary>
    public double Train(Examples data, Random random)
    {
        int[] order = [.. Enumerable.Range(0, data.Count)];
        random.Shuffle(order);
        double squared = 0;
        foreach (int[] batch in order.Chunk(Batch))
        {
            var shown = new float[batch.Length * _visible];
            for (int i = 0; i < batch.Length; i++)
            {
                data[batch[i]].CopyTo(shown.AsSpan(i * _visible));
            }

            float[] hidden = Hidden(shown);
            float[] dreamt = Visible(Array.ConvertAll(hidden, chance => random.NextSingle() < chance ? 1f : 0));
            squared += Math.Pow(TensorPrimitives.Distance<float>(shown, dreamt), 2);

            // Equation 9: towards what the data do, and away from what the machine does on its own.
            float rate = (gaussian ? 0.005f : 0.05f) / batch.Length;
            float[] hiddenAgain = Hidden(dreamt);
            Shift(shown, hidden, rate);
            Shift(dreamt, hiddenAgain, -rate);
        }

        return squared / data.Count / layer.Inputs[0].Units;
    }

    // Padding must stay at zero, or its weights would start to move.
    private static float[] Activated(float[] values, Node node, Activation activation)
    {
        Activations.Apply(activation, values.AsSpan().Vectors(), []);
        for (int row = 0; row < values.Length; row += node.Width)
        {
            values.AsSpan(row + node.Units, node.Width - node.Units).Clear();
        }

        return values;
    }

    private float[] Hidden(float[] visible)
    {
        var hidden = new float[visible.Length / _visible * layer.Width];
        LinearPass.StartFromBias(hidden, layer.Layer.Bias.For(0).In(weights));
        _pass.AddProduct(hidden, visible);
        return Activated(hidden, layer, Activation.Sigmoid);
    }

    private float[] Visible(float[] hidden)
    {
        var visible = new float[hidden.Length / layer.Width * _visible];
        LinearPass.StartFromBias(visible, _visibleBias);
        _pass.Transpose();
        _pass.AddInputGradient(visible, hidden);
        return Activated(visible, layer.Inputs[0], gaussian ? Activation.None : Activation.Sigmoid);
    }

    private void Shift(float[] visible, float[] hidden, float rate)
    {
        TensorPrimitives.Multiply(hidden, rate, hidden);
        _pass.AddWeightGradient(weights, visible, hidden);
        LinearPass.AddBiasGradient(layer.Layer.Bias.For(0).In(weights), hidden);
        TensorPrimitives.Multiply(visible, rate, visible);
        LinearPass.AddBiasGradient(_visibleBias, visible);
    }
}
