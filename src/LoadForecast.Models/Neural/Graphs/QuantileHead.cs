using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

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

    public const int Mean = 7;
    public const int Median = QuantileLevels.P50;

    // Beyond this many typical errors, the mean's loss grows only linearly.
    public const float LargestSquaredError = 12;

    public const float MeanWeight = 0.3f;

    // As an index of a shuffle, it gives zero.
    private const int None = -1;

    private static readonly Floats Levels = Vector256.Create<float>([.. QuantileLevels.All.Select(level => (float)level), 0]);

    /// <summary>For each output, the side of the median to which it steps. The median and the mean move freely.</summary>
    public static Floats Sides => Vector256.Create(-1f, -1, -1, 0, 1, 1, 1, 0);

    /// <summary>Whether errors are so small that mean and median nearly agree.</summary>
    public bool HasSmallErrors => Spread < 0.15;

    public static QuantileHead Fit(PackedExamples examples)
    {
        double spread = 0;
        double error = 0;
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            float target = example[StepColumns.Target];
            float anchor = example[StepColumns.Anchor];
            float weight = example[StepColumns.Weight];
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
        for (int i = 0; i < examples.Count; i++)
        {
            Floats places = Place(Vector256.Create(outputs[(i * Outputs)..]), examples[i][StepColumns.Anchor]).Places;
            for (int output = 0; output < Outputs; output++)
            {
                rows[(output + 1) % Outputs][i] = StepColumns.Kwh(examples[i], Compression.Mild.Expand(places[output]).Scaled);
            }
        }

        return rows;
    }

    public float Loss(ReadOnlySpan<float> outputs, ReadOnlySpan<float> example, Span<float> gradient)
    {
        (Floats places, Floats ramps) = Place(Vector256.Create(outputs), example[StepColumns.Anchor]);
        (Floats values, Floats slopes) = Compression.Mild.Expand(places);
        Floats excess = (values - Vector256.Create(example[StepColumns.Target])) / Error;
        float weight = example[StepColumns.Weight];
        float bounded = Math.Clamp(excess[Mean], -LargestSquaredError, LargestSquaredError);
        Floats pulls = ((Vector256.GreaterThan(excess, Floats.Zero) & Floats.One) - Levels).WithElement(
            Mean,
            MeanWeight * bounded
        );
        Floats own = pulls * slopes * (weight * Spread / Error);

        // Each output also moves all that are placed from it.
        Floats moved =
            own
            + Vector256.Shuffle(own, Vector256.Create(None, 0, 1, None, 5, 6, None, None))
            + Vector256.Shuffle(own, Vector256.Create(None, None, 0, None, 6, None, None, None));
        (moved * ramps).WithElement(Median, Vector256.Sum(own)).WithElement(Mean, own[Mean]).CopyTo(gradient);
        return weight * (Vector256.Dot(pulls, excess) - (MeanWeight * bounded * bounded / 2));
    }

    // The slopes are those of each quantile's step from its inner neighbour.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Floats Places, Floats Slopes) Place(Floats outputs, float anchor)
    {
        // A smooth ramp that stays above zero, and costs only a square root.
        Floats root = Vector256.Sqrt((outputs * outputs) + Floats.One);
        Floats ramps = Sides * (outputs + root) / 2;
        Floats steps = ramps.WithElement(Mean, outputs[Mean]) * Spread;
        Floats places =
            Vector256.Create(anchor + (Spread * outputs[Median]))
            + Vector256.Shuffle(steps, Vector256.Create(2, 2, 2, None, 4, 4, 4, Mean))
            + Vector256.Shuffle(steps, Vector256.Create(1, 1, None, None, None, 5, 5, None))
            + Vector256.Shuffle(steps, Vector256.Create(0, None, None, None, None, None, 6, None));
        return (places, ramps / root);
    }
}
