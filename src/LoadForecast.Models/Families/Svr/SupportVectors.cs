using System.Buffers;
using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.Svr;

/// <summary>A fitted epsilon-SVR: a weighted sum of radial kernels around some of the training rows.</summary>
/// <param name="columns">The support vectors, an array per input.</param>
internal sealed class SupportVectors(float[][] columns, float[] weights, float bias, float gamma)
{
    public static SupportVectors Fit(
        float[][] rows,
        float[] targets,
        float gamma,
        double cost,
        double epsilon,
        CancellationToken cancellation
    )
    {
        float[][] all = Columns(rows, rows[0].Length);
        var kernel = new float[]?[rows.Length];
        float[] KernelRow(int i) => kernel[i] ??= Kernel(all, rows[i], gamma, new float[rows.Length], rows.Length);

        (double[] weights, double bias) = new SmoSolver(KernelRow, targets, cost, epsilon).Solve(cancellation);
        return new SupportVectors(
            Columns([.. rows.Where((_, i) => weights[i] != 0)], all.Length),
            [.. weights.Where(weight => weight != 0).Select(weight => (float)weight)],
            (float)bias,
            gamma
        );
    }

    public static SupportVectors Load(BinaryReader reader) =>
        new(reader.ReadEach(reader.ReadArray<float>), reader.ReadArray<float>(), reader.ReadSingle(), reader.ReadSingle());

    public float Predict(float[] row)
    {
        float[] kernel = ArrayPool<float>.Shared.Rent(weights.Length);
        float sum = TensorPrimitives.Dot(weights, Kernel(columns, row, gamma, kernel, weights.Length).AsSpan(0, weights.Length));
        ArrayPool<float>.Shared.Return(kernel);
        return bias + sum;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteEach(columns, writer.WriteArray);
        writer.WriteArray(weights);
        writer.Write(bias);
        writer.Write(gamma);
    }

    private static float[][] Columns(float[][] rows, int inputs) =>
        [.. Enumerable.Range(0, inputs).Select(input => rows.Select(row => row[input]).ToArray())];

    private static float[] Kernel(float[][] columns, float[] row, float gamma, float[] result, int count)
    {
        Span<float> values = result.AsSpan(0, count);
        values.Clear();
        for (int input = 0; input < row.Length; input++)
        {
            Distances.AddSquared(values, columns[input], row[input]);
        }

        TensorPrimitives.Multiply(values, -gamma, values);
        TensorPrimitives.Max(values, -60, values); // Any further and the result is subnormal, and slow.
        TensorPrimitives.Exp(values, values);
        return result;
    }
}
