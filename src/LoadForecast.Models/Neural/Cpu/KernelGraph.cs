using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>One network of a graph in plain vectorised C#. It trains on a CPU, and makes every forecast.</summary>
internal sealed class KernelGraph : IEnsemble
{
    private readonly Graph _graph;

    // By node: its values, the gradient by them, and its slopes or mask. Each holds a stack's rows one after another.
    private readonly (Scratch Values, Scratch Gradient, Scratch Factors)[] _memory;
    private float[] _weights;
    private LinearPass[][]? _passes;
    private Vector256<uint> _generator;
    private Examples _examples = new(0, 0);
    private float[]? _gradient;
    private Adam? _adam;
    private Rprop? _rprop;

    /// <summary>Works on <paramref name="weights"/> in place. A forward pass only reads them.</summary>
    public KernelGraph(Graph graph, float[] weights, int seed = 0)
    {
        _graph = graph;
        _weights = weights;
        _memory = [.. graph.Nodes.Select(_ => (new Scratch(), new Scratch(), new Scratch()))];
        Reseed(seed);
    }

    public void Reseed(int seed)
    {
        var random = new Random(seed);
        Span<uint> lanes = stackalloc uint[Vector256<uint>.Count];
        foreach (ref uint lane in lanes)
        {
            lane = (uint)random.NextInt64(1, uint.MaxValue);
        }

        _generator = Vector256.Create<uint>(lanes);
    }

    /// <summary>Goes on with another network of the graph, in the same working memory.</summary>
    public void TurnTo(float[] weights)
    {
        _weights = weights;
        _passes = null;
    }

    public ReadOnlySpan<float> Forward(Examples examples, bool drops)
    {
        _examples = examples;
        foreach (Node node in _graph.Nodes)
        {
            Span<float> values = node is PickNode or DropoutNode { IsInPlace: true }
                ? []
                : _memory[node.Index].Values.Resize(node.Stack * examples.Count * node.Width);
            switch (node)
            {
                case InputNode input:
                    Read(input, values);
                    break;
                case LookupNode lookup:
                    Span<float> table = lookup.Table.For(0).In(_weights);
                    values.Clear();
                    for (int i = 0; i < examples.Count; i++)
                    {
                        VectorMath.Add(values.Slice(i * node.Width, node.Width), RowOf(lookup, i, table));
                    }

                    break;
                case DenseNode dense:
                    Forward(dense, values);
                    break;
                case SumNode { Inputs: [var first, var second], Factor: 1 }:
                    TensorPrimitives.Add(Values(first), Values(second), values);
                    break;
                case SumNode sum:
                    values.Clear();
                    foreach (Node part in sum.Inputs)
                    {
                        TensorPrimitives.MultiplyAdd(Values(part), sum.Factor, values, values);
                    }

                    break;
                case PushNode push:
                    Forward(push, values);
                    break;
                case DropoutNode { IsInPlace: true } dropout when drops:
                    Activations.Drop(
                        Values(dropout).Vectors(),
                        _memory[dropout.From.Index].Factors.Values.Vectors(),
                        dropout.Rate,
                        ref _generator
                    );
                    break;
                case DropoutNode { IsInPlace: false } dropout:
                    Span<float> mask = _memory[node.Index].Factors.Resize(values.Length);
                    Activations.DrawMask(mask.Vectors(), drops ? dropout.Rate : 0, ref _generator);
                    TensorPrimitives.Multiply(Values(dropout.From), mask, values);
                    break;
            }
        }

        return Values(_graph.Output);
    }

    public void Backward(ReadOnlySpan<float> outputGradient) => Backward(outputGradient, adds: false);

    /// <param name="adds">Whether it adds to the last gradient, as a further part of the same batch with the same weights.</param>
    public void Backward(ReadOnlySpan<float> outputGradient, bool adds)
    {
        float[] weightGradient = _gradient ??= new float[_weights.Length];
        Array.Clear(weightGradient, 0, adds ? 0 : weightGradient.Length);
        foreach ((Scratch values, Scratch gradient, _) in _memory)
        {
            gradient.Zeros(values.Values.Length);
        }

        outputGradient.CopyTo(Gradient(_graph.Output));
        for (int index = _graph.Nodes.Count - 1; index >= 0; index--)
        {
            Span<float> gradient = Gradient(_graph.Nodes[index]);
            switch (_graph.Nodes[index])
            {
                case LookupNode lookup:
                    Span<float> table = lookup.Table.For(0).In(weightGradient);
                    for (int i = 0; i < _examples.Count; i++)
                    {
                        VectorMath.Add(RowOf(lookup, i, table), gradient[(i * lookup.Width)..]);
                    }

                    break;
                case DenseNode dense:
                    Backward(dense, gradient, weightGradient, isTransposed: adds);
                    break;
                case SumNode sum:
                    foreach (Node part in sum.Inputs)
                    {
                        TensorPrimitives.MultiplyAdd(gradient, sum.Factor, Gradient(part), Gradient(part));
                    }

                    break;
                case PushNode push:
                    Backward(push, gradient);
                    break;
                case DropoutNode { IsInPlace: false } dropout:
                    TensorPrimitives.MultiplyAdd(
                        gradient,
                        _memory[index].Factors.Values,
                        Gradient(dropout.From),
                        Gradient(dropout.From)
                    );
                    break;
            }
        }
    }

    public void StepAdam(float rate, float decay) =>
        (_adam ??= new Adam(_weights.Length, decaying: _graph.Weights[^1].Offset)).Update(
            _weights.AsSpan().Vectors(),
            _gradient.AsSpan().Vectors(),
            rate,
            decay
        );

    public void StepRprop() =>
        (_rprop ??= new Rprop(_weights.Length)).Update(_weights.AsSpan().Vectors(), _gradient.AsSpan().Vectors());

    public float[] Weights(int member) => [.. _weights];

    public float[] Gradient(int member) => [.. _gradient!];

    public void Dispose()
    {
        foreach ((Scratch values, Scratch gradient, Scratch factors) in _memory)
        {
            values.Dispose();
            gradient.Dispose();
            factors.Dispose();
        }
    }

    private Span<float> Values(Node node) =>
        node switch
        {
            PickNode pick => Row(Values(pick.From), pick.From, pick.Row),
            DropoutNode { IsInPlace: true } dropout => Values(dropout.From),
            _ => _memory[node.Index].Values.Values,
        };

    private Span<float> Gradient(Node node) =>
        node switch
        {
            PickNode pick => Row(Gradient(pick.From), pick.From, pick.Row),
            DropoutNode { IsInPlace: true } dropout => Gradient(dropout.From),
            _ => _memory[node.Index].Gradient.Values,
        };

    private LinearPass[] PassesOf(Node node) =>
        node is DenseNode dense
            ?
            [
                .. Enumerable
                    .Range(0, dense.Stack)
                    .SelectMany(row =>
                        dense.Inputs.Select((input, i) => new LinearPass(dense.Layer.Matrices[i].For(row), input.Width, _weights))
                    ),
            ]
            : [];

    private Span<float> Row(Span<float> stack, Node node, int row) =>
        stack.Slice(row * _examples.Count * node.Width, _examples.Count * node.Width);

    private Span<float> RowOf(LookupNode lookup, int example, Span<float> table) =>
        table.Slice((int)_examples[example][lookup.Column] * lookup.Width, lookup.Width);

    private void Read(InputNode input, Span<float> values)
    {
        values.Clear();
        for (int row = 0, at = 0; row < input.Stack; row++)
        {
            for (int i = 0; i < _examples.Count; i++, at += input.Width)
            {
                _examples[i].Slice(input.Column + (row * input.Units), input.Units).CopyTo(values[at..]);
            }
        }
    }

    private void Forward(DenseNode dense, Span<float> values)
    {
        for (int row = 0; row < dense.Stack; row++)
        {
            Span<float> output = Row(values, dense, row);
            LinearPass.StartFromBias(output, dense.Layer.Bias.For(row).In(_weights));
            for (int i = 0; i < dense.Inputs.Length; i++)
            {
                Node input = dense.Inputs[i];
                Block matrix = dense.Layer.Matrices[i].For(row);
                MatrixProduct.Add(
                    output,
                    Row(Values(input), input, row),
                    input.Width,
                    matrix.In(_weights),
                    matrix.Rows,
                    matrix.Columns
                );
            }
        }

        Activations.Apply(
            dense.Activation,
            values.Vectors(),
            _memory[dense.Index].Factors.Resize(dense.Activation == Activation.Silu ? values.Length : 0).Vectors()
        );
    }

    private void Backward(DenseNode dense, Span<float> gradient, float[] weightGradient, bool isTransposed)
    {
        _passes ??= [.. _graph.Nodes.Select(PassesOf)];
        Activations.Backward(
            dense.Activation,
            gradient.Vectors(),
            Values(dense).Vectors(),
            _memory[dense.Index].Factors.Values.Vectors()
        );
        for (int row = 0, at = 0; row < dense.Stack; row++)
        {
            Span<float> outputGradient = Row(gradient, dense, row);
            LinearPass.AddBiasGradient(dense.Layer.Bias.For(row).In(weightGradient), outputGradient);
            foreach (Node input in dense.Inputs)
            {
                LinearPass pass = _passes[dense.Index][at++];
                pass.AddWeightGradient(weightGradient, Row(Values(input), input, row), outputGradient);
                if (input is not (InputNode or PickNode { From: InputNode }))
                {
                    if (!isTransposed)
                    {
                        pass.Transpose();
                    }

                    pass.AddInputGradient(Row(Gradient(input), input, row), outputGradient);
                }
            }
        }
    }

    private void Forward(PushNode push, Span<float> values)
    {
        ReadOnlySpan<float> window = Values(push.Window);
        ReadOnlySpan<float> newest = Values(push.Newest);
        window[1..].CopyTo(values);
        for (int i = 0; i < _examples.Count; i++)
        {
            Span<float> end = values[((i * push.Width) + push.Units - 1)..((i + 1) * push.Width)];
            end.Clear();
            end[0] = newest[i * push.Newest.Width];
        }
    }

    private void Backward(PushNode push, Span<float> gradient)
    {
        Span<float> window = Gradient(push.Window)[1..];
        Span<float> newest = Gradient(push.Newest);
        for (int i = 0; i < _examples.Count; i++)
        {
            Span<float> end = gradient[((i * push.Width) + push.Units - 1)..((i + 1) * push.Width)];
            newest[i * push.Newest.Width] += end[0];
            end.Clear();
        }

        TensorPrimitives.Add(window, gradient[..^1], window);
    }
}
