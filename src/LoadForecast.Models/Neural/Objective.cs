using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural;

internal enum LossKind
{
    Mse,
    Rmse,
    Mae,
    Mape,
    Quantile,
}

/// <summary>A step's actual load in kWh (NaN if it is not to be learned from), with its meter's scale and weight in the group.</summary>
internal readonly record struct Actual(float Kwh, Scale Scale, float Weight);

/// <summary>Turns a network's outputs into kWh, and scores them. <see cref="Torch.TorchWindows"/> has the same losses in tensors.</summary>
internal sealed class Objective(LossKind loss, bool compressed)
{
    // In scaled units. It keeps one reading next to zero from ruling a percentage loss.
    private const float SmallestDivisor = 1e-3f;

    public LossKind Loss => loss;

    public bool IsCompressed => compressed;

    public bool HasQuantiles => loss == LossKind.Quantile;

    public int Outputs => HasQuantiles ? QuantileLevels.All.Count : 1;

    /// <summary>The forecast in kWh. With quantiles it is their median, and they follow it in order.</summary>
    public void Decode(ReadOnlySpan<float> outputs, Scale scale, Span<float> kwh)
    {
        Span<float> values = kwh[^Outputs..];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = scale.Decode(Expand(outputs[i]).Scaled);
        }

        values.Sort();
        kwh[0] = values[Outputs / 2];
    }

    /// <summary>Adds up the loss over the actuals that are there, and writes the gradient of the batch's mean loss.</summary>
    public LossSum Evaluate(ReadOnlySpan<float> outputs, ReadOnlySpan<Actual> actuals, Span<float> gradient)
    {
        gradient.Clear();
        int width = outputs.Length / actuals.Length;
        int count = 0;
        double total = 0;
        for (int row = 0; row < actuals.Length; row++)
        {
            Actual actual = actuals[row];
            if (!Counts(actual))
            {
                continue;
            }

            count++;
            for (int output = 0, at = row * width; output < Outputs; output++, at++)
            {
                (float scaled, float slope) = Expand(outputs[at]);
                (float value, float derivative) = Of(scaled - actual.Scale.Encode(actual.Kwh), actual, output);
                total += value;
                gradient[at] = derivative * slope;
            }
        }

        var sum = new LossSum(total, count);
        float factor = total == 0 ? 0 : (float)((loss == LossKind.Rmse ? 0.5 / Mean(sum) : 1) / count);
        TensorPrimitives.Multiply(gradient, factor, gradient);
        return sum;
    }

    public float Mean(LossSum sum) =>
        sum.Count == 0 ? 0 : (float)(loss == LossKind.Rmse ? Math.Sqrt(sum.Total / sum.Count) : sum.Total / sum.Count);

    /// <summary>The factor on an actual's error, or 0 if it is not learnt from.</summary>
    public float WeightOf(Actual actual) =>
        !Counts(actual) ? 0
        : loss == LossKind.Mape ? 1 / Math.Max(Math.Abs(actual.Kwh) / actual.Scale.Unit, SmallestDivisor)
        : actual.Weight;

    private bool Counts(Actual actual) => !float.IsNaN(actual.Kwh) && !(loss == LossKind.Mape && actual.Kwh == 0);

    private (float Scaled, float Slope) Expand(float output) => compressed ? Compression.Fine.Expand(output) : (output, 1);

    private (float Value, float Derivative) Of(float error, Actual actual, int output)
    {
        if (loss is LossKind.Mse or LossKind.Rmse)
        {
            return (actual.Weight * error * error, 2 * actual.Weight * error);
        }

        float level = HasQuantiles ? (float)QuantileLevels.All[output] : 0;
        float slope = loss switch
        {
            LossKind.Mae or LossKind.Mape => float.CopySign(WeightOf(actual), error),
            _ => (error > 0 ? 1 - level : -level) * actual.Weight / Outputs,
        };
        return (slope * error, slope);
    }
}

internal readonly record struct LossSum(double Total, int Count)
{
    public static LossSum operator +(LossSum a, LossSum b) => new(a.Total + b.Total, a.Count + b.Count);
}
