using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>
/// Reads a network's eight outputs as a mean and seven quantiles around an example's anchor, and scores them. Each quantile lies
/// a positive step from its inner neighbour, so they cannot cross. They are placed on a compressed scale but scored in kWh.
/// </summary>
/// <param name="Spread">The typical error of the anchor on the compressed scale.</param>
/// <param name="Error">Its root mean squared error in scaled load.</param>
internal sealed record QuantileHead(float Spread, float Error)
{
    public const int Outputs = 8;

    private const int Mean = 7,
        Median = QuantileLevels.P50;

    // Beyond this many typical errors, the mean's loss grows only linearly.
    private const float LargestSquaredError = 12;

    private const float MeanWeight = 0.3f;

    /// <summary>Whether errors are so small that mean and median nearly agree.</summary>
    public bool HasSmallErrors => Spread < 0.15;

    public static QuantileHead Fit(Examples examples)
    {
        (double spread, double error) = (0, 0);
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            (float target, float anchor, float weight) = (
                example[StepColumns.Target],
                example[StepColumns.Anchor],
                example[StepColumns.Weight]
            );
            spread += weight * Math.Abs(Compression.Mild.Compress(target) - anchor);
            error += weight * Math.Pow(target - Compression.Mild.Expand(anchor).Scaled, 2);
        }

        return new QuantileHead(
            (float)Math.Max(spread / examples.Count, 1e-4),
            (float)Math.Max(Math.Sqrt(error / examples.Count), 1e-4)
        );
    }

    public static QuantileHead Load(BinaryReader reader) => new(reader.ReadSingle(), reader.ReadSingle());

    public void Save(BinaryWriter writer) => Array.ForEach([Spread, Error], writer.Write);

    /// <summary>Rows of kWh, with a value for each example: the mean, then the quantiles.</summary>
    public float[][] Read(ReadOnlySpan<float> outputs, Examples examples)
    {
        float[][] rows = [.. Enumerable.Range(0, Outputs).Select(_ => new float[examples.Count])];
        Span<float> places = stackalloc float[Outputs],
            slopes = stackalloc float[Outputs];
        for (int i = 0; i < examples.Count; i++)
        {
            Place(outputs.Slice(i * Outputs, Outputs), examples[i][StepColumns.Anchor], places, slopes);
            for (int output = 0; output < Outputs; output++)
            {
                rows[(output + 1) % Outputs][i] = StepColumns.Kwh(examples[i], Compression.Mild.Expand(places[output]).Scaled);
            }
        }

        return rows;
    }

    public float Loss(ReadOnlySpan<float> outputs, ReadOnlySpan<float> example, Span<float> gradient)
    {
        Span<float> places = stackalloc float[Outputs],
            slopes = stackalloc float[Outputs];
        Place(outputs, example[StepColumns.Anchor], places, slopes);
        (float weight, float loss) = (example[StepColumns.Weight], 0);
        for (int output = 0; output < Outputs; output++)
        {
            (float value, float slope) = Compression.Mild.Expand(places[output]);
            float excess = (value - example[StepColumns.Target]) / Error;
            float bounded = Math.Clamp(excess, -LargestSquaredError, LargestSquaredError),
                pull = output == Mean ? MeanWeight * bounded : (excess > 0 ? 1 : 0) - (float)QuantileLevels.All[output];
            loss += pull * (output == Mean ? excess - (bounded / 2) : excess);
            gradient[output] = weight * pull * slope * Spread / Error;
        }

        // Each output also moves all that are placed from it.
        for (int away = Median; away > 0; away--)
        {
            foreach (int side in (ReadOnlySpan<int>)[-1, 1])
            {
                int level = Median + (side * away);
                gradient[level - side] += gradient[level];
                gradient[level] *= side * slopes[level];
            }
        }

        gradient[Median] += gradient[Mean];
        return weight * loss;
    }

    private void Place(ReadOnlySpan<float> outputs, float anchor, Span<float> places, Span<float> slopes)
    {
        places[Median] = anchor + (Spread * outputs[Median]);
        places[Mean] = places[Median] + (Spread * outputs[Mean]);
        for (int away = 1; away <= Median; away++)
        {
            foreach (int side in (ReadOnlySpan<int>)[-1, 1])
            {
                // A smooth ramp that stays above zero, and costs only a square root.
                int level = Median + (side * away);
                float root = MathF.Sqrt((outputs[level] * outputs[level]) + 1),
                    step = (outputs[level] + root) / 2;
                (places[level], slopes[level]) = (places[level - side] + (side * Spread * step), step / root);
            }
        }
    }
}
