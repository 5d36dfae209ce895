using System.Numerics.Tensors;
using LoadForecast.Core.Options;
using LoadForecast.Models.Neural.Torch;

namespace LoadForecast.Models.Neural;

/// <summary>Passes windows through a network in batches, to train it or to measure it.</summary>
internal sealed class EpochRunner : IDisposable
{
    private const int BatchesPerAverage = 8;
    private const float EpochsAveraged = 2;

    private readonly NetworkDesign _design;
    private readonly TrainingSet _data;
    private readonly INetwork _network;
    private readonly IWindowBatches _windows;
    private readonly int _largestBatch;
    private readonly float[]? _average;
    private int _batches;
    private int _averaged;

    public EpochRunner(
        NetworkDesign design,
        TrainingSet data,
        INetwork network,
        SequenceBatch batch,
        CancellationToken cancellation
    )
    {
        _design = design;
        _data = data;
        _network = network;
        _largestBatch = batch.Capacity;
        (long rows, int columns) = data.TableSize(batch);
        _windows =
            network is TorchNetwork onDevice && rows * columns <= TorchWindows.MostNumbers
                ? new TorchWindows(design.Objective, data, onDevice, batch, cancellation)
                : new HostWindows(design.Objective, data, network, batch, cancellation);
        _average = design.Options.IsOn(NetworkOptions.AverageWeights) ? network.ReadWeights().ToArray() : null;
    }

    /// <summary>The weights to forecast with, were training to stop now.</summary>
    public float[] Weights() => [.. _averaged > 0 ? _average : _network.ReadWeights()];

    public void Restore(float[] weights)
    {
        _network.WriteWeights(weights);
        weights.AsSpan(0, _average?.Length ?? 0).CopyTo(_average);
    }

    public float Train(ReadOnlySpan<Window> windows, int batchSize)
    {
        ModelOptions options = _design.Options;
        float rate = (float)options.Get(NetworkOptions.LearningRate);

        // Spread over a pass, the decay weighs most where data is scarce, so one setting suits a month of one home and years of many.
        // Above 1, it would outweigh Adam's own steps and flatten the forecasts.
        float decay = Math.Min(1, (float)options.Get(NetworkOptions.WeightDecay) * batchSize / _data.WindowCount / rate);
        float averageShare = Math.Min(1, BatchesPerAverage * batchSize / (EpochsAveraged * windows.Length));
        void Step(bool isLast)
        {
            _network.Update(rate, decay);
            if (_average is not null && (++_batches % BatchesPerAverage == 0 || isLast))
            {
                // The first averages lean to the newest weights, so that the random start is soon forgotten.
                TensorPrimitives.Lerp(_average, _network.ReadWeights(), Math.Max(averageShare, 3f / (3 + _averaged++)), _average);
            }
        }

        return _design.Objective.Mean(_windows.Pass(windows, batchSize, Step));
    }

    public float Measure(ReadOnlySpan<Window> windows, float[] weights)
    {
        float[] training = [.. _network.ReadWeights()];
        _network.WriteWeights(weights);
        LossSum sum = _windows.Pass(windows, _largestBatch, afterBatch: null);
        _network.WriteWeights(training);
        return _design.Objective.Mean(sum);
    }

    public void Dispose() => _windows.Dispose();
}
