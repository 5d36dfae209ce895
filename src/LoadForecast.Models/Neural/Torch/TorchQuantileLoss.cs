using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural.Graphs;
using static LoadForecast.Models.Neural.Graphs.QuantileHead;
using static LoadForecast.Models.Neural.Torch.Held;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary><see cref="QuantileHead.Loss"/> in tensors.</summary>
internal sealed class TorchQuantileLoss(QuantileHead head, Device device) : ITorchLoss
{
    // How far each output, and then each output's ramp, moves each place.
    private readonly Tensor _moves = tensor(
        (
            from source in Enumerable.Range(0, 2 * Outputs)
            from place in Enumerable.Range(0, Outputs)
            select head.Spread * Move(source, place)
        ).ToArray(),
        [2 * Outputs, Outputs],
        device: device
    );

    private readonly Tensor _levels = tensor(QuantileLevels.All.Select(level => (float)-level).ToArray(), [Mean], device: device);

    public Tensor Of(Tensor outputs, Tensor rows)
    {
        Tensor Column(Index column) => rows.narrow(2, column.GetOffset((int)rows.shape[2]), 1);
        Tensor ramps = Times(Add(outputs, Add(outputs.mul(outputs), 1).sqrt()), 0.5f);
        Tensor places = Add(cat([outputs, ramps], 2).matmul(_moves), Column(StepColumns.Anchor));
        Tensor values = Expand(places, Compression.Mild);
        Tensor excess = Times(Add(values, Column(StepColumns.Target).neg()), 1 / head.Error);
        Tensor ofQuantiles = excess.narrow(2, 0, Mean);
        Tensor ofMean = excess.select(2, Mean);
        Tensor bounded = Within(ofMean.detach(), LargestSquaredError);
        Tensor pinball = Add(IsAtLeast(ofQuantiles, 0), _levels).mul(ofQuantiles).sum(2);
        Tensor squared = bounded.mul(Add(ofMean, Times(bounded, -0.5f)));
        return Add(pinball, Times(squared, MeanWeight)).mul(Column(StepColumns.Weight).squeeze(2));
    }

    public void Dispose()
    {
        _moves.Dispose();
        _levels.Dispose();
    }

    private static float Move(int source, int place)
    {
        if (source < Outputs)
        {
            return source == Median || (source == Mean && place == Mean) ? 1 : 0;
        }

        // A quantile's ramp moves it and those beyond it.
        int ramp = source - Outputs;
        return place != Mean && Sides[ramp] * (place - ramp) >= 0 ? Sides[ramp] : 0;
    }
}
