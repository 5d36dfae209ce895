using System.Runtime.Intrinsics;
using LoadForecast.Core.Numerics;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>output = input * weights + bias over many rows, and its gradients. Recurrent layers are built from two of these.</summary>
/// <param name="inputStride">How far apart the input's rows lie.</param>
internal sealed class LinearPass(Block matrix, int inputStride, float[] weights)
{
    private float[]? _transposed;

    public static void StartFromBias(Span<float> output, ReadOnlySpan<float> bias)
    {
        // Each copy doubles what is filled, because narrow layers would otherwise spend their time on calls.
        bias.CopyTo(output);
        for (int filled = bias.Length; filled < output.Length; filled *= 2)
        {
            output[..Math.Min(filled, output.Length - filled)].CopyTo(output[filled..]);
        }
    }

    public static void AddBiasGradient(Span<float> biasGradient, ReadOnlySpan<float> outputGradient)
    {
        for (int at = 0; at < outputGradient.Length; at += biasGradient.Length)
        {
            VectorMath.Add(biasGradient, outputGradient[at..]);
        }
    }

    public void AddProduct(Span<float> output, ReadOnlySpan<float> input) =>
        MatrixProduct.Add(output, input, inputStride, matrix.In(weights), matrix.Rows, matrix.Columns);

    public void AddWeightGradient(float[] gradient, ReadOnlySpan<float> input, ReadOnlySpan<float> outputGradient) =>
        MatrixProduct.AddTransposed(matrix.In(gradient), input, inputStride, outputGradient, matrix.Columns);

    /// <summary>Readies <see cref="AddInputGradient"/> for the present weights.</summary>
    public void Transpose()
    {
        Span<float> transposed = _transposed ??= new float[matrix.Columns * inputStride];
        int stride = inputStride;
        int columns = matrix.Columns;
        int row = 0;

        // Single values would each go to another cache line, so four rows are written at once.
        for (; row + 4 <= matrix.Rows; row += 4)
        {
            ReadOnlySpan<float> rows = matrix.In(weights).Slice(row * columns, 4 * columns);
            for (int column = 0; column < columns; column++)
            {
                Vector128
                    .Create(rows[column], rows[column + columns], rows[column + (2 * columns)], rows[column + (3 * columns)])
                    .CopyTo(transposed[((column * stride) + row)..]);
            }
        }

        for (; row < matrix.Rows; row++)
        {
            ReadOnlySpan<float> source = matrix.In(weights).Slice(row * matrix.Columns, matrix.Columns);
            for (int column = 0, at = row; column < source.Length; column++, at += stride)
            {
                transposed[at] = source[column];
            }
        }
    }

    public void AddInputGradient(Span<float> inputGradient, ReadOnlySpan<float> outputGradient) =>
        MatrixProduct.Add(inputGradient, outputGradient, matrix.Columns, _transposed, matrix.Columns, inputStride);
}
