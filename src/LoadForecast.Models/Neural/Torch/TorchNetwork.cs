using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>The network as TorchSharp's stock modules, on any device. Weights, gradients and Adam's state stay on that device.</summary>
internal sealed class TorchNetwork : INetwork
{
    private readonly NetworkShape _shape;

    private readonly nn.Module _recurrent;
    private readonly Linear[] _head;
    private readonly List<(Parameter Values, Block Block, Layer Layer)> _parameters = [];
    private readonly TorchAdam _adam;
    private Tensor? _outputs;

    public TorchNetwork(NetworkShape shape, float[] weights, Device device)
    {
        _shape = shape;
        Device = device;
        set_num_threads(1); // OpenMP keeps this setting per thread.
        int inputs = shape.Numbers + shape.Categories;
        int units = shape.Recurrent[0].Units;
        int layers = shape.Recurrent.Length;
        _recurrent =
            shape.Cell == Cell.Lstm
                ? nn.LSTM(inputs, units, layers, device: device)
                : nn.RNN(inputs, units, layers, device: device);
        _head = [.. shape.Head.Select(layer => nn.Linear(layer.Input.Rows, layer.Units, device: device))];

        Dictionary<string, Parameter> named = _recurrent.named_parameters().ToDictionary();
        foreach ((int i, Layer layer) in shape.Recurrent.Index())
        {
            _parameters.AddRange([
                (named[$"weight_ih_l{i}"], layer.Input, layer),
                (named[$"weight_hh_l{i}"], layer.Recurrent, layer),
                (named[$"bias_ih_l{i}"], layer.Bias, layer),
            ]);

            // The stock modules have a second bias, which only adds to the first.
            named[$"bias_hh_l{i}"].requires_grad_(false).zero_();
        }

        foreach ((Linear linear, Layer layer) in _head.Zip(shape.Head))
        {
            _parameters.AddRange([(linear.weight, layer.Input, layer), (linear.bias!, layer.Bias, layer)]);
        }

        WriteWeights(weights);
        _adam = new TorchAdam([.. _parameters.Select(parameter => parameter.Values)]);
    }

    public Device Device { get; }

    public ReadOnlySpan<float> Forward(SequenceBatch batch)
    {
        using DisposeScope scope = NewDisposeScope();
        Tensor outputs = Outputs(
            tensor(batch.Numbers.ToArray(), [batch.Steps, batch.Count, _shape.Numbers], device: Device),
            batch.Lookups > 0
                ? tensor(batch.Categories.ToArray(), [batch.Steps, batch.Count, batch.Lookups], ScalarType.Int64, Device)
                : null,
            batch.ScoredSteps
        );
        _outputs?.Dispose();
        _outputs = nn.functional.pad(outputs, [0, _shape.Output.Width - _shape.Output.Units]).DetachFromDisposeScope();
        return ToArray(_outputs);
    }

    /// <summary>The same on the device, and in the caller's dispose scope. All are steps by sequences by columns.</summary>
    public Tensor Outputs(Tensor inputs, Tensor? categories, int scoredSteps)
    {
        if (categories is not null)
        {
            Tensor oneHot = zeros([inputs.shape[0], inputs.shape[1], _shape.Categories], device: Device)
                .scatter_(2, categories, ones_like(categories, ScalarType.Float32));
            inputs = cat([inputs, oneHot], 2);
        }

        Tensor hidden = _recurrent is LSTM lstm ? lstm.call(inputs).Item1 : ((RNN)_recurrent).call(inputs).Item1;
        return _head.Aggregate(hidden.narrow(0, inputs.shape[0] - scoredSteps, scoredSteps), (values, layer) =>
            layer.call(values)
        );
    }

    public void Backward(ReadOnlySpan<float> outputGradient)
    {
        using DisposeScope scope = NewDisposeScope();
        Backward(_outputs!.mul(tensor(outputGradient.ToArray(), _outputs.shape, device: Device)).sum());
    }

    public void Backward(Tensor loss)
    {
        _parameters.ForEach(parameter => parameter.Values.grad?.zero_());
        loss.backward();
    }

    public void Update(float rate, float decay) => _adam.Update(rate, decay);

    public ReadOnlySpan<float> ReadWeights() => Gather(parameter => parameter);

    public ReadOnlySpan<float> ReadGradient() => Gather(parameter => parameter.grad!);

    // TorchSharp keeps a row per gate and unit where the shared layout has a padded column.
    public void WriteWeights(ReadOnlySpan<float> weights)
    {
        using DisposeScope scope = NewDisposeScope();
        using IDisposable noGradient = no_grad();
        foreach ((Parameter values, Block block, Layer layer) in _parameters)
        {
            Tensor padded = tensor(
                weights.Slice(block.Offset, block.Rows * block.Columns).ToArray(),
                [block.Rows, layer.Gates, layer.Width],
                device: Device
            );
            values.copy_(padded.narrow(2, 0, layer.Units).reshape(block.Rows, -1).t().reshape(values.shape));
        }
    }

    public void Dispose()
    {
        _outputs?.Dispose();
        _adam.Dispose();
        _recurrent.Dispose();
        Array.ForEach(_head, layer => layer.Dispose());
    }

    private static float[] ToArray(Tensor values) => values.detach().cpu().contiguous().data<float>().ToArray();

    private float[] Gather(Func<Parameter, Tensor> part)
    {
        using DisposeScope scope = NewDisposeScope();
        var flat = new float[_shape.WeightCount];
        foreach ((Parameter values, Block block, Layer layer) in _parameters)
        {
            Tensor byInput = part(values).detach().reshape(-1, block.Rows).t().reshape(block.Rows, layer.Gates, layer.Units);
            ToArray(nn.functional.pad(byInput, [0, layer.Width - layer.Units])).CopyTo(block.In(flat));
        }

        return flat;
    }
}
