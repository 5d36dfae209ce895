using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>
/// The network in plain vectorised C#. Networks this small spend nearly all their time in libtorch's per-operation overhead,
/// so this engine fuses each step, looks one-hot inputs up instead of multiplying them, and allocates nothing per batch.
/// </summary>
internal sealed class KernelNetwork : INetwork
{
    private readonly NetworkShape _shape;
    private readonly float[] _weights;
    private readonly RecurrentPass[] _layers;
    private readonly LinearPass[] _inputs;
    private readonly LinearPass[] _head;
    private readonly Scratch[] _headOutputs;
    private readonly Scratch _headGradient = new();
    private float[]? _gradient;
    private Adam? _adam;
    private SequenceBatch? _batch;

    /// <summary>Works on <paramref name="weights"/> in place. <see cref="Forward"/> only reads them.</summary>
    public KernelNetwork(NetworkShape shape, float[] weights)
    {
        _shape = shape;
        _weights = weights;
        int width = shape.Recurrent[0].Width;
        _layers = [.. shape.Recurrent.Select(layer => new RecurrentPass(shape.Cell, layer, weights))];
        _inputs =
        [
            new LinearPass(shape.Recurrent[0].Input with { Rows = shape.Numbers }, shape.Numbers, weights),
            .. shape.Recurrent.Skip(1).Select(layer => new LinearPass(layer.Input, width, weights)),
        ];
        _head =
        [
            .. shape.Head.Select((layer, i) => new LinearPass(layer.Input, i == 0 ? width : shape.Head[i - 1].Width, weights)),
        ];
        _headOutputs = [.. shape.Head.Select(_ => new Scratch())];
    }

    private int ScoredRows => _batch!.ScoredSteps * _batch.Count;

    public ReadOnlySpan<float> Forward(SequenceBatch batch)
    {
        _batch = batch;
        for (int i = 0; i < _layers.Length; i++)
        {
            Span<float> gates = _layers[i].Begin(batch.Steps, batch.Count);
            _inputs[i].AddProduct(gates, InputOf(i));
            if (i == 0)
            {
                LookUpCategories(gates);
            }

            _layers[i].Forward();
        }

        for (int i = 0; i < _head.Length; i++)
        {
            Span<float> output = _headOutputs[i].Resize(ScoredRows * _shape.Head[i].Width);
            LinearPass.StartFromBias(output, _shape.Head[i].Bias.In(_weights));
            _head[i].AddProduct(output, HeadInputOf(i));
        }

        return _headOutputs[^1].Values;
    }

    public void Backward(ReadOnlySpan<float> outputGradient)
    {
        float[] gradient = _gradient ??= new float[_weights.Length];
        Array.Clear(gradient);
        for (int i = _head.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<float> input = HeadInputOf(i);
            Span<float> inputGradient = i == 0 ? _layers[^1].BeginBackward()[^input.Length..] : _headGradient.Zeros(input.Length);
            LinearPass.AddBiasGradient(_shape.Head[i].Bias.In(gradient), outputGradient);
            _head[i].AddWeightGradient(gradient, input, outputGradient);
            _head[i].Transpose();
            _head[i].AddInputGradient(inputGradient, outputGradient);
            outputGradient = inputGradient;
        }

        for (int i = _layers.Length - 1; i >= 0; i--)
        {
            _layers[i].Backward(gradient);
            _inputs[i].AddWeightGradient(gradient, InputOf(i), _layers[i].Gates);
            if (i > 0)
            {
                _inputs[i].Transpose();
                _inputs[i].AddInputGradient(_layers[i - 1].BeginBackward(), _layers[i].Gates);
            }
        }

        AddCategoryGradients(gradient, _layers[0].Gates);
    }

    public void Update(float rate, float decay) =>
        (_adam ??= new Adam(_weights.Length, decaying: _shape.Output.Bias.Offset)).Update(
            _weights.AsSpan().Vectors(),
            ReadGradient().Vectors(),
            rate,
            decay
        );

    public ReadOnlySpan<float> ReadWeights() => _weights;

    public ReadOnlySpan<float> ReadGradient() => _gradient;

    public void WriteWeights(ReadOnlySpan<float> weights) => weights.CopyTo(_weights);

    /// <summary>Each layer's memory cells after the last step of one of the last batch's sequences.</summary>
    public float[][] CellsOf(int sequence) =>
        [
            .. _layers.Select(layer =>
                layer.LastCells.Slice(sequence * _shape.Recurrent[0].Width, _shape.Recurrent[0].Units).ToArray()
            ),
        ];

    public void Dispose()
    {
        Array.ForEach(_layers, layer => layer.Dispose());
        Array.ForEach(_headOutputs, output => output.Dispose());
        _headGradient.Dispose();
    }

    private ReadOnlySpan<float> InputOf(int layer) => layer == 0 ? _batch!.Numbers : _layers[layer - 1].Hidden;

    private ReadOnlySpan<float> HeadInputOf(int layer) =>
        layer == 0 ? _layers[^1].Hidden[^(ScoredRows * _shape.Recurrent[0].Width)..] : _headOutputs[layer - 1].Values;

    private void LookUpCategories(Span<float> gates)
    {
        (int first, _, int columns) = _shape.CategoryRow(0);
        int lookups = _batch!.Lookups;
        for (
            ReadOnlySpan<int> categories = _batch.Categories;
            !categories.IsEmpty;
            categories = categories[lookups..], gates = gates[columns..]
        )
        {
            foreach (int category in categories[..lookups])
            {
                VectorMath.Add(gates[..columns], _weights.AsSpan(first + (category * columns), columns));
            }
        }
    }

    private void AddCategoryGradients(float[] gradient, ReadOnlySpan<float> gates)
    {
        (int first, _, int columns) = _shape.CategoryRow(0);
        int lookups = _batch!.Lookups;
        for (
            ReadOnlySpan<int> categories = _batch.Categories;
            !categories.IsEmpty;
            categories = categories[lookups..], gates = gates[columns..]
        )
        {
            foreach (int category in categories[..lookups])
            {
                VectorMath.Add(gradient.AsSpan(first + (category * columns), columns), gates);
            }
        }
    }
}
