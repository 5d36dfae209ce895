using System.Numerics.Tensors;
using LoadForecast.Core.Options;

namespace LoadForecast.Models.Neural;

/// <summary>Passes windows through a network in batches, to train it or to measure it.</summary>
internal sealed class EpochRunner
{
    private const int BatchesPerAverage = 8;
    private const float EpochsAveraged = 2;

    private readonly NetworkDesign _design;
    private readonly TrainingSet _data;
    private readonly INetwork _network;
    private readonly SequenceBatch _batch;
    private readonly CancellationToken _cancellation;
    private readonly Actual[] _actuals;
    private readonly float[] _gradient;
    private readonly float[]? _average;
    private int _batches,
        _averaged;

    public EpochRunner(
        NetworkDesign design,
        TrainingSet data,
        INetwork network,
        SequenceBatch batch,
        CancellationToken cancellation
    )
    {
        (_design, _data, _network, _batch, _cancellation) = (design, data, network, batch, cancellation);
        _actuals = new Actual[batch.Capacity * batch.ScoredSteps];
        _gradient = new float[_actuals.Length * NetworkShape.Lanes];
        _average = design.Options.Boolean(NetworkOptions.AverageWeights) ? network.ReadWeights().ToArray() : null;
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
        float rate = (float)options.Number(NetworkOptions.LearningRate);

        // Spread over a pass, the decay weighs most where data is scarce, so one setting suits a month of one home and years of many.
        // Above 1, it would outweigh Adam's own steps and flatten the forecasts.
        float decay = Math.Min(1, (float)options.Number(NetworkOptions.WeightDecay) * batchSize / _data.WindowCount / rate);
        float averageShare = Math.Min(1, BatchesPerAverage * batchSize / (EpochsAveraged * windows.Length));
        LossSum sum = default;
        for (int at = 0; at < windows.Length; at += batchSize)
        {
            sum += Evaluate(windows.Slice(at, Math.Min(batchSize, windows.Length - at)), out Span<float> gradient);
            _network.Backward(gradient);
            _network.Update(rate, decay);
            if (_average is not null && (++_batches % BatchesPerAverage == 0 || at + batchSize >= windows.Length))
            {
                // The first averages lean to the newest weights, so that the random start is soon forgotten.
                TensorPrimitives.Lerp(_average, _network.ReadWeights(), Math.Max(averageShare, 3f / (3 + _averaged++)), _average);
            }
        }

        return _design.Objective.Mean(sum);
    }

    public float Measure(ReadOnlySpan<Window> windows, float[] weights)
    {
        float[] training = [.. _network.ReadWeights()];
        _network.WriteWeights(weights);
        LossSum sum = default;
        for (int at = 0; at < windows.Length; at += _batch.Capacity)
        {
            sum += Evaluate(windows.Slice(at, Math.Min(_batch.Capacity, windows.Length - at)), out _);
        }

        _network.WriteWeights(training);
        return _design.Objective.Mean(sum);
    }

    private LossSum Evaluate(ReadOnlySpan<Window> windows, out Span<float> gradient)
    {
        _cancellation.ThrowIfCancellationRequested();
        Span<Actual> actuals = _actuals.AsSpan(0, windows.Length * _batch.ScoredSteps);
        _data.Fill(windows, _batch, actuals);
        ReadOnlySpan<float> outputs = _network.Forward(_batch);
        gradient = _gradient.AsSpan(0, outputs.Length);
        return _design.Objective.Evaluate(outputs, actuals, gradient);
    }
}
