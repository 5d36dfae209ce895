using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Torch;

namespace LoadForecast.Models.Neural;

/// <summary>Trains one group's network: epochs, early stopping, and a last pass over the validation days.</summary>
internal sealed class NetworkTrainer(NetworkDesign design, FitRequest request)
{
    // About 4 GB of activations in one training step.
    private const long MostActivations = 150_000_000;
    private const int StepsInASmallEpoch = 24;

    // Each step updates a row of weights for every meter of the group, so a large group takes fewer steps with more windows.
    // Its epochs are a small sample of its data, and a smaller one is enough to tell them apart.
    private const int MetersOfALargeGroup = 1000,
        LargeGroupFactor = 4;

    private static readonly double[] GrowingBatch = [1, 2.5, 5];

    private readonly ModelOptions _options = design.Options;
    private readonly Random _random = new(request.Seed);
    private readonly List<EpochLoss> _curve = [];
    private readonly int _sizeFactor = request.Meters.Count >= MetersOfALargeGroup ? LargeGroupFactor : 1;

    public FittedNetwork Fit()
    {
        var scales = GroupScales.Fit(request.Meters, design.Inputs.Scaling);
        NetworkShape shape = design.Shape(scales, request.Meters[0].Calendar);
        var data = new TrainingSet(design, request.Meters, scales);
        (Window[] windows, int forTraining) = data.Split(_options.Get(NetworkOptions.Validation));
        Memory<Window> training = windows.AsMemory(..forTraining);
        Memory<Window> validation = windows.AsMemory(forTraining..);

        // With little data, large batches would leave too few steps in an epoch to learn anything.
        int batch = _options.Get(NetworkOptions.Batch) ?? Math.Clamp(training.Length / StepsInASmallEpoch, 4, 64 * _sizeFactor);
        double[] growth = _options.IsOn(NetworkOptions.GrowBatch) ? GrowingBatch : [1];
        int[] batchSizes = [.. growth.Select(factor => (int)(factor * batch))];
        if (
            (long)batchSizes[^1] * (design.Lookback + design.Targets) * shape.Recurrent.Sum(layer => layer.Width)
            > MostActivations
        )
        {
            throw new InputException(
                "One training step of this network would need more than 4 GB. Lower batch, lookback, layers or units."
            );
        }

        using INetwork network = OnEngine(shape, shape.InitialWeights(_random), training.Length);
        using var runner = new EpochRunner(
            design,
            data,
            network,
            design.NewBatch(scales, design.Targets, batchSizes[^1]),
            request.Work.Cancellation
        );
        (float[] weights, int bestEpoch) = Train(runner, training, validation, batchSizes);
        if (validation.Length > 0 && _options.IsOn(NetworkOptions.Refit))
        {
            // The validation days are the latest, and so the most like the days to come.
            runner.Restore(weights);
            foreach (ReadOnlyMemory<Window> epoch in Epochs(windows).Take(Math.Max(2, bestEpoch / 4)))
            {
                runner.Train(epoch.Span, batchSizes[^1]);
            }

            weights = runner.Weights();
        }

        SetOutsiderToMeanMeter(shape, weights, NetworkDesign.MeterCategories(scales));
        return new FittedNetwork(design, scales, shape, weights, [.. _curve]);
    }

    private static void SetOutsiderToMeanMeter(NetworkShape shape, float[] weights, int meterCategories)
    {
        for (int meter = 0; meter < meterCategories - 1; meter++)
        {
            Span<float> mean = shape.CategoryRow(shape.Categories - 1).In(weights);
            TensorPrimitives.Lerp(
                mean,
                shape.CategoryRow(shape.Categories - meterCategories + meter).In(weights),
                1f / (meter + 1),
                mean
            );
        }
    }

    private INetwork OnEngine(NetworkShape shape, float[] weights, int windows)
    {
        long perStep = shape.Recurrent.Sum(layer => (long)layer.Gates * layer.Units * layer.Units) * 2;
        var size = new TrainingSize(
            shape.Recurrent[0].Units,
            NetworkOptions.WindowsTrained(_options, windows) * (design.Lookback + design.Targets - 1) * perStep
        );
        return TrainingDevice.ForTorch(_options, request.Work, size) is { } device
            ? new TorchNetwork(shape, weights, device)
            : new KernelNetwork(shape, weights);
    }

    private (float[] Weights, int Epoch) Train(
        EpochRunner runner,
        Memory<Window> training,
        Memory<Window> validation,
        int[] batchSizes
    )
    {
        int epochs = _options.Get(NetworkOptions.Epochs);
        int patience = _options.Get(NetworkOptions.Patience);
        _random.Shuffle(validation.Span);
        ReadOnlySpan<Window> checks = validation.Span[..((EpochSize(validation) + _sizeFactor - 1) / _sizeFactor)];
        (float[] Weights, int Epoch, float Loss) best = (runner.Weights(), 0, float.PositiveInfinity);
        int stage = 0;
        int stalled = 0;
        foreach (ReadOnlyMemory<Window> epoch in Epochs(training).Take(epochs))
        {
            float trainingLoss = runner.Train(epoch.Span, batchSizes[stage]);
            float[] weights = runner.Weights();
            float? loss = checks.IsEmpty ? null : runner.Measure(checks, weights);
            _curve.Add(new EpochLoss(trainingLoss, loss));
            request.Work.Report(_curve);
            request.Work.Report(0.9 * _curve.Count / epochs);
            (best, stalled) = loss is null || loss < best.Loss ? ((weights, _curve.Count, loss ?? 0), 0) : (best, stalled + 1);

            // A growing batch takes its next size when progress stalls, or after its share of the epochs.
            if ((patience > 0 && stalled >= patience) || _curve.Count * batchSizes.Length >= epochs * (stage + 1))
            {
                stalled = 0;
                if (++stage == batchSizes.Length)
                {
                    break;
                }
            }
        }

        return (best.Weights, best.Epoch);
    }

    // Capped epochs go on through the same shuffle, so every window comes up before any repeats.
    private IEnumerable<ReadOnlyMemory<Window>> Epochs(Memory<Window> windows)
    {
        int size = EpochSize(windows);
        while (true)
        {
            _random.Shuffle(windows.Span);
            for (int at = 0; at + size <= windows.Length; at += size)
            {
                yield return windows.Slice(at, size);
            }
        }
    }

    private int EpochSize(Memory<Window> windows) =>
        _options.Get(NetworkOptions.Windows) is > 0 and var cap ? Math.Min(cap, windows.Length) : windows.Length;
}
