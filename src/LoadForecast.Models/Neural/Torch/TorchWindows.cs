using LoadForecast.Core.Numerics;
using TorchSharp;
using static LoadForecast.Models.Neural.Torch.Held;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>Batches that are cut and scored on the device, from a table of every meter's steps that is sent there once.</summary>
internal sealed class TorchWindows : IWindowBatches
{
    /// <summary>A gigabyte. A larger group sends each batch instead.</summary>
    public const long MostNumbers = 250_000_000;

    private readonly Objective _objective;
    private readonly TorchNetwork _network;
    private readonly SequenceBatch _shape;
    private readonly CancellationToken _cancellation;
    private readonly Tensor _table;
    private readonly Tensor _stepsBack;
    private readonly Tensor _levels;

    // For each meter, what takes one of its steps to that step's row.
    private readonly List<long> _shifts = [];

    /// <param name="shape">Only its sizes are used.</param>
    public TorchWindows(
        Objective objective,
        TrainingSet data,
        TorchNetwork network,
        SequenceBatch shape,
        CancellationToken cancellation
    )
    {
        _objective = objective;
        _network = network;
        _shape = shape;
        _cancellation = cancellation;
        (long rows, int columns) = data.TableSize(shape);
        _table = empty([rows, columns], device: network.Device);
        _stepsBack = tensor(
            Enumerable.Range(1 - shape.Steps, shape.Steps).Select(back => (long)back).ToArray(),
            [shape.Steps, 1],
            device: network.Device
        );
        _levels = tensor(
            QuantileLevels.All.Select(level => (float)-level).ToArray(),
            [QuantileLevels.All.Count],
            device: network.Device
        );
        long filled = 0;
        foreach ((int first, Features.Examples steps) in data.Tables(shape))
        {
            using DisposeScope scope = NewDisposeScope();
            _table.narrow(0, filled, steps.Count).copy_(tensor(steps.Values, [steps.Count, columns], device: network.Device));
            _shifts.Add(filled - first);
            filled += steps.Count;
        }
    }

    public LossSum Pass(ReadOnlySpan<Window> windows, int batchSize, Action<bool>? afterBatch)
    {
        using DisposeScope pass = NewDisposeScope();
        Tensor places = Send(windows);
        Tensor sums = zeros([2], ScalarType.Float64, _network.Device);
        for (int at = 0; at < windows.Length; at += batchSize)
        {
            _cancellation.ThrowIfCancellationRequested();
            using DisposeScope scope = NewDisposeScope();
            (Tensor total, Tensor count) = Score(places.narrow(1, at, Math.Min(batchSize, windows.Length - at)));
            sums.copy_(Add(sums, stack([total.detach(), count])));
            if (afterBatch is not null)
            {
                Tensor mean = total.div(AtLeast(count, 1));
                _network.Backward(_objective.Loss == LossKind.Rmse ? AtLeast(mean, 1e-20f).sqrt() : mean);
                afterBatch(at + batchSize >= windows.Length);
            }
        }

        double[] both = sums.cpu().data<double>().ToArray();
        return new LossSum(both[0], (int)both[1]);
    }

    public void Dispose() => Array.ForEach([_table, _stepsBack, _levels], tensor => tensor.Dispose());

    // Each window's last row, and then each one's first row to score.
    private Tensor Send(ReadOnlySpan<Window> windows)
    {
        var places = new long[2 * windows.Length];
        for (int i = 0; i < windows.Length; i++)
        {
            long shift = _shifts[windows[i].Meter];
            places[i] = windows[i].Step + shift;
            places[windows.Length + i] = windows[i].ScoredFrom + shift;
        }

        return tensor(places, [2, windows.Length], device: _network.Device);
    }

    private (Tensor Total, Tensor Count) Score(Tensor places)
    {
        using Scalar one = 1L;
        long numbers = _table.shape[1] - _shape.Lookups - 2;
        int scored = _shape.ScoredSteps;
        Tensor Scored(Tensor steps) => steps.narrow(0, _shape.Steps - scored, scored);
        Tensor at = _stepsBack.add(places.select(0, 0), one);
        Tensor rows = _table.index(at);
        Tensor outputs = _network.Outputs(
            rows.narrow(2, 0, numbers),
            _shape.Lookups > 0 ? rows.narrow(2, numbers, _shape.Lookups).to_type(ScalarType.Int64) : null,
            scored
        );
        Tensor errors = Add(
            _objective.IsCompressed ? Expand(outputs, Compression.Fine) : outputs,
            Scored(rows).narrow(2, -2, 1).neg()
        );
        Tensor weights = Scored(rows).select(2, -1).mul(Scored(at).ge(places.select(0, 1)));
        Tensor losses = _objective.Loss switch
        {
            LossKind.Mse or LossKind.Rmse => errors.mul(errors),
            LossKind.Quantile => Times(Add(errors.relu(), errors.mul(_levels)), 1f / _objective.Outputs),
            _ => errors.abs(),
        };
        return (losses.sum(2).mul(weights).sum(), weights.sign().sum());
    }
}
