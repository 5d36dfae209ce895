using LoadForecast.Core;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>Brings the first columns of examples to mean 0 and standard deviation 1. A column that never varied becomes 0 for good.</summary>
internal sealed record Standardiser(float[] Means, float[] Factors)
{
    // A network cannot be trusted far outside what it has seen.
    private const float Furthest = 6;

    public int Columns => Means.Length;

    public static Standardiser Of(Examples examples, int columns)
    {
        (double[] sums, double[] squares) = (new double[columns], new double[columns]);
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            for (int column = 0; column < columns; column++)
            {
                sums[column] += example[column];
                squares[column] += (double)example[column] * example[column];
            }
        }

        double[] means = [.. sums.Select(sum => sum / examples.Count)];
        return new Standardiser(
            [.. means.Select(mean => (float)mean)],
            [
                .. squares
                    .Zip(means, (square, mean) => Math.Sqrt((square / examples.Count) - (mean * mean)))
                    .Select(spread => spread > 1e-5 ? (float)(1 / spread) : 0),
            ]
        );
    }

    public static Standardiser Load(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    public void Save(BinaryWriter writer)
    {
        writer.WriteArray(Means);
        writer.WriteArray(Factors);
    }

    public void Apply(Examples examples)
    {
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            for (int column = 0; column < Columns; column++)
            {
                example[column] = Math.Clamp((example[column] - Means[column]) * Factors[column], -Furthest, Furthest);
            }
        }
    }
}
