using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>
/// A feed-forward network, described once for both engines. Nodes are added in the order that they are worked out, and the last
/// is the output. An example is one row of numbers: its inputs, and after them whatever the loss needs.
/// </summary>
internal sealed class Graph
{
    private readonly List<Node> _nodes = [];
    private readonly List<WeightStack> _weights = [];

    public IReadOnlyList<Node> Nodes => _nodes;

    public IReadOnlyList<WeightStack> Weights => _weights;

    public Node Output => _nodes[^1];

    public int InputColumns { get; private set; }

    public int WeightCount { get; private set; }

    /// <summary>The multiplications that one example takes on its way forward.</summary>
    public long Products =>
        _nodes.OfType<DenseNode>().Sum(dense => (long)dense.Stack * dense.Units * dense.Inputs.Sum(input => input.Units));

    public static int Padded(int units) => MatrixProduct.Padded(units);

    /// <summary>The example's next columns.</summary>
    public Node Input(int units, int stack = 1) => Add(new InputNode(stack, units, TakeColumns(stack * units)));

    /// <summary>A learned row for the category in the example's next column.</summary>
    public Node Lookup(int categories, int units) =>
        Add(new LookupNode(units, TakeColumns(1), NewWeights(1, categories, units, 0.1f)));

    /// <param name="copies">1 to use the same weights for every row of a stack, or else the stack's height.</param>
    /// <param name="gain">Scales the starting weights, which otherwise keep the variance of their inputs.</param>
    public DenseLayer Layer(int units, IReadOnlyList<Node> inputs, int copies = 1, float gain = 1)
    {
        float spread = gain / MathF.Sqrt(Math.Max(1, inputs.Sum(input => input.Units)));
        return new DenseLayer(
            units,
            [.. inputs.Select(input => NewWeights(copies, input.Units, units, spread))],
            NewWeights(copies, 1, units, 0)
        );
    }

    public Node Dense(DenseLayer layer, Activation activation, params Node[] inputs) =>
        Add(new DenseNode(inputs[0].Stack, layer, inputs, activation));

    /// <summary>A layer with weights of its own, for each row of a stack too.</summary>
    public Node Dense(int units, Activation activation, Node[] inputs, float gain = 1) =>
        Dense(Layer(units, inputs, inputs[0].Stack, gain), activation, inputs);

    public Node Sum(params Node[] inputs) => Add(new SumNode(inputs, 1));

    public Node Mean(params Node[] inputs) => Add(new SumNode(inputs, 1f / inputs.Length));

    public Node Pick(Node from, int row) => Add(new PickNode(from, row));

    public Node Push(Node window, Node newest) => Add(new PushNode(window, newest));

    public Node Dropout(Node from, float rate) => rate > 0 ? Add(new DropoutNode(from, rate)) : from;

    /// <summary>Uniform, with each stack's own spread. Padding is zero and stays so.</summary>
    public float[] InitialWeights(Random random)
    {
        var weights = new float[WeightCount];
        foreach (WeightStack stack in _weights)
        {
            for (int at = 0; at < stack.Length; at++)
            {
                bool padding = at % Padded(stack.Units) >= stack.Units;
                weights[stack.Offset + at] = padding ? 0 : ((2 * random.NextSingle()) - 1) * MathF.Sqrt(3) * stack.Spread;
            }
        }

        return weights;
    }

    /// <summary>The mean outputs of several networks of this graph, in rows as wide as the output node.</summary>
    public float[] MeanOutputs(IReadOnlyList<float[]> networks, Examples examples)
    {
        var means = new float[examples.Count * Output.Width];
        using var network = new KernelGraph(this, networks[0]);
        foreach (
            (int first, Examples some) in examples.Count <= Examples.RowsInPart ? [(0, examples)] : Examples.InParts(examples)
        )
        {
            Span<float> part = means.AsSpan(first * Output.Width, some.Count * Output.Width);
            foreach (float[] weights in networks)
            {
                network.TurnTo(weights);
                TensorPrimitives.MultiplyAdd(network.Forward(some, drops: false), 1f / networks.Count, part, part);
            }
        }

        return means;
    }

    private int TakeColumns(int count) => (InputColumns += count) - count;

    private WeightStack NewWeights(int copies, int rows, int units, float spread)
    {
        _weights.Add(new WeightStack(WeightCount, copies, rows, units, spread));
        WeightCount += _weights[^1].Length;
        return _weights[^1];
    }

    private Node Add(Node node)
    {
        _nodes.Add(node with { Index = _nodes.Count });
        return _nodes[^1];
    }
}
