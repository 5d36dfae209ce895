using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;
using TorchSharp;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>Batches from examples that are sent to the device once. With a loss in tensors, a step sends nothing and waits for nothing.</summary>
internal sealed class TorchBatches : IBatches
{
    private readonly TorchEnsemble _ensemble;
    private readonly IExamples _examples;
    private readonly Loss _loss;
    private readonly ITorchLoss? _onDevice;
    private readonly int _batch;
    private readonly Tensor _rows;
    private readonly Tensor _sums;
    private readonly double[] _hostSums;
    private int[] _chosen = [];
    private Tensor? _planned;

    /// <param name="onDevice">Without it, each step's outputs come to the host for <paramref name="loss"/>.</param>
    public TorchBatches(TorchEnsemble ensemble, IExamples examples, Loss loss, ITorchLoss? onDevice, int batch)
    {
        _ensemble = ensemble;
        _examples = examples;
        _loss = loss;
        _onDevice = onDevice;
        _batch = batch;
        _rows = empty([examples.Count, examples.Columns], device: ensemble.Device);
        _sums = zeros([ensemble.Members], device: ensemble.Device);
        _hostSums = new double[ensemble.Members];
        foreach ((int first, Examples some) in Examples.InParts(examples))
        {
            using DisposeScope scope = NewDisposeScope();
            _rows
                .narrow(0, first, some.Count)
                .copy_(tensor(some.Values[..(some.Count * some.Columns)], [some.Count, some.Columns], device: ensemble.Device));
        }
    }

    public void Plan(int[] chosen)
    {
        using DisposeScope scope = NewDisposeScope();
        _planned?.Dispose();
        _chosen = chosen;
        _planned = tensor(
                chosen,
                [chosen.Length / _ensemble.Members / _batch, _ensemble.Members, _batch],
                ScalarType.Int64,
                _ensemble.Device
            )
            .DetachFromDisposeScope();
    }

    public void Learn(int step)
    {
        using DisposeScope scope = NewDisposeScope();
        Tensor rows = _rows.index(_planned!.select(0, step));
        if (_onDevice is null)
        {
            LearnOnHost(step, _ensemble.Forward(rows, drops: true));
            return;
        }

        Tensor losses = _onDevice.Of(_ensemble.Outputs(rows, drops: true).squeeze(1), rows).sum(1);
        _ensemble.ClearGradient();
        losses.sum().backward();
        _sums.copy_(Held.Add(_sums, losses.detach()));
    }

    public double[] TakeLosses()
    {
        using DisposeScope scope = NewDisposeScope();
        double[] sums = [.. _sums.to(CPU, copy: true).data<float>().Zip(_hostSums, (onDevice, onHost) => onDevice + onHost)];
        _sums.zero_();
        Array.Clear(_hostSums);
        return sums;
    }

    public void Dispose() => Array.ForEach<IDisposable?>([_rows, _sums, _planned, _onDevice], part => part?.Dispose());

    private void LearnOnHost(int step, ReadOnlySpan<float> outputs)
    {
        int count = _ensemble.Members * _batch;
        int width = outputs.Length / count;
        var example = new float[_examples.Columns];
        var gradient = new float[outputs.Length];
        for (int i = 0; i < count; i++)
        {
            _examples.Read(_chosen.AsSpan((step * count) + i, 1), example);
            _hostSums[i / _batch] += _loss(outputs.Slice(i * width, width), example, gradient.AsSpan(i * width, width));
        }

        _ensemble.Backward(gradient);
    }
}
