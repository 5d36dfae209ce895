using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Models.Features;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>Brings the first columns of examples to mean 0 and standard deviation 1. A column that never varied becomes 0 for good.</summary>
internal sealed record Standardiser(float[] Means, float[] Factors)
{
    // A network cannot be trusted far outside what it has seen.
    private const float Furthest = 6;

    public int Columns => Means.Length;

    public static Standardiser Of(IExamples examples, int columns)
    {
        double[] sums = new double[columns];
        double[] squares = new double[columns];
        var inputs = new double[columns];
        foreach ((_, Examples some) in Examples.InParts(examples))
        {
            for (int i = 0; i < some.Count; i++)
            {
                TensorPrimitives.ConvertTruncating<float, double>(some[i][..columns], inputs);
                TensorPrimitives.Add<double>(sums, inputs, sums);
                TensorPrimitives.MultiplyAdd<double>(inputs, inputs, squares, squares);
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
            Span<float> inputs = examples[i][..Columns];
            TensorPrimitives.Subtract(inputs, Means, inputs);
            TensorPrimitives.Multiply(inputs, Factors, inputs);
            VectorMath.Bound(inputs, Furthest);
        }
    }
}
