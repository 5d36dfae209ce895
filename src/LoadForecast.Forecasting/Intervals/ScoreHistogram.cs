using System.Numerics.Tensors;
using LoadForecast.Core;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>The recent conformal scores of one series, with older ones fading. It gives their quantiles in constant memory.</summary>
internal sealed class ScoreHistogram(float[] weights)
{
    // Bins are even in asinh(score): a tenth wide around zero, and reaching to about 27 either way.
    private const int Bins = 81;
    private const float BinWidth = 0.1f;

    /// <summary>Starts as a standard normal distribution that weighs as much as <paramref name="scores"/> scores.</summary>
    public static ScoreHistogram Normal(float scores)
    {
        var weights = new float[Bins];
        TensorPrimitives.Multiply(NormalDensity, scores / TensorPrimitives.Sum<float>(NormalDensity), weights);
        return new ScoreHistogram(weights);
    }

    public static ScoreHistogram Mean(IReadOnlyList<ScoreHistogram> all)
    {
        var mean = new float[Bins];
        foreach (ScoreHistogram each in all)
        {
            TensorPrimitives.MultiplyAdd(each.Weights, 1f / all.Count, mean, mean);
        }

        return new ScoreHistogram(mean);
    }

    public static ScoreHistogram Load(BinaryReader reader) => new(reader.ReadArray<float>());

    public void Save(BinaryWriter writer) => writer.WriteArray(weights);

    public void Fade(float kept) => TensorPrimitives.MultiplyAdd(weights, kept, Floor, weights);

    public void Add(float score)
    {
        float place = Math.Clamp((MathF.Asinh(score) / BinWidth) + (Bins / 2), 0, Bins - 1.001f);
        int bin = (int)place;
        weights[bin] += 1 - (place - bin);
        weights[bin + 1] += place - bin;
    }

    public float Quantile(float level)
    {
        float left = level * TensorPrimitives.Sum<float>(weights);
        int bin = 0;
        for (; bin < Bins - 1 && left > weights[bin]; bin++)
        {
            left -= weights[bin];
        }

        return ScoreAt(bin - 0.5f + (left < weights[bin] ? left / weights[bin] : 1));
    }

    private float[] Weights => weights;

    private static float[] NormalDensity { get; } =
    [.. Enumerable.Range(0, Bins).Select(bin => ScoreAt(bin)).Select(z => MathF.Exp(-z * z / 2) * MathF.Sqrt(1 + (z * z)))];

    // Keeps empty bins from fading into subnormal numbers.
    private static float[] Floor { get; } = [.. Enumerable.Repeat(1e-12f, Bins)];

    private static float ScoreAt(float bin) => MathF.Sinh((bin - (Bins / 2)) * BinWidth);
}
