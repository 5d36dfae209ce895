using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LoadForecast.Core.Numerics;

/// <summary>
/// A weighted least-squares problem, summed up. A fit solves tens of thousands of these, where the general routines of a
/// matrix library would take most of its time.
/// </summary>
/// <remarks>Its matrix is borrowed from a pool. Disposing of it is worth while where many are made.</remarks>
public sealed class NormalEquations : IDisposable
{
    // Single precision is good for sums of this many.
    private const int RowsPerProduct = 256;

    private double[] _gram;

    public NormalEquations(int size)
    {
        _gram = ArrayPool<double>.Shared.Rent(size * size);
        Moments = new double[size];
        Gram.Clear();
    }

    /// <summary>The inputs' products with each other, row after row. Only the lower triangle counts.</summary>
    public Span<double> Gram => _gram.AsSpan(0, Moments.Length * Moments.Length);

    /// <summary>Their products with the target.</summary>
    public double[] Moments { get; }

    /// <param name="rows">One for each target, padded to whole vectors.</param>
    public static NormalEquations Of(ReadOnlySpan<float> rows, ReadOnlySpan<float> targets, ReadOnlySpan<float> weights)
    {
        int size = rows.Length / targets.Length;
        var equations = new NormalEquations(size);
        float[] plain = ArrayPool<float>.Shared.Rent(RowsPerProduct * (size + 1));
        float[] weighted = ArrayPool<float>.Shared.Rent(RowsPerProduct * size);
        float[] sums = ArrayPool<float>.Shared.Rent((size + 1) * size);
        for (int row = 0; row < targets.Length; )
        {
            // With the target as one more input, a single product gives the moments too.
            int count = 0;
            for (; count < RowsPerProduct && row < targets.Length; row++)
            {
                if (weights[row] > 0)
                {
                    rows.Slice(row * size, size).CopyTo(plain.AsSpan(count * (size + 1)));
                    plain[(count * (size + 1)) + size] = targets[row];
                    TensorPrimitives.Multiply(rows.Slice(row * size, size), weights[row], weighted.AsSpan(count++ * size, size));
                }
            }

            Array.Clear(sums, 0, (size + 1) * size);
            MatrixProduct.AddLowerTriangle(
                sums.AsSpan(0, (size + 1) * size),
                plain,
                size + 1,
                weighted.AsSpan(0, count * size),
                size
            );
            for (int i = 0; i < size; i++)
            {
                AddTo(equations.Gram.Slice(i * size, MatrixProduct.Padded(i + 1)), sums.AsSpan(i * size));
            }

            AddTo(equations.Moments, sums.AsSpan(size * size));
        }

        Array.ForEach([plain, weighted, sums], array => ArrayPool<float>.Shared.Return(array));
        return equations;
    }

    public static NormalEquations Sum(IReadOnlyList<NormalEquations> parts)
    {
        var sum = new NormalEquations(parts[0].Moments.Length);
        foreach (NormalEquations part in parts)
        {
            TensorPrimitives.Add<double>(sum.Gram, part.Gram, sum.Gram);
            TensorPrimitives.Add<double>(sum.Moments, part.Moments, sum.Moments);
        }

        return sum;
    }

    /// <summary>The equations without some rows that were summed into them.</summary>
    public NormalEquations Without(NormalEquations part)
    {
        var rest = new NormalEquations(Moments.Length);
        TensorPrimitives.Subtract<double>(Gram, part.Gram, rest.Gram);
        TensorPrimitives.Subtract<double>(Moments, part.Moments, rest.Moments);
        return rest;
    }

    /// <summary>Takes an input out, so that its coefficient will be zero.</summary>
    public void LeaveOut(int input)
    {
        Moments[input] = 0;
        for (int other = 0; other < Moments.Length; other++)
        {
            Gram[(input * Moments.Length) + other] = Gram[(other * Moments.Length) + input] = 0;
        }
    }

    /// <summary>
    /// The coefficients that minimise the squared errors plus the penalty times their own squares, by Cholesky's method.
    /// It works in place, so the equations are used up.
    /// </summary>
    public float[] Solve(double penalty)
    {
        Cholesky.Solve(Gram, Moments, penalty);
        return [.. Moments.Select(value => (float)value)];
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_gram);
        _gram = [];
    }

    private static void AddTo(Span<double> sums, ReadOnlySpan<float> addends)
    {
        Span<Vector256<double>> targets = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        ReadOnlySpan<Vector256<float>> sources = MemoryMarshal.Cast<float, Vector256<float>>(addends[..sums.Length]);
        for (int i = 0; i < sources.Length; i++)
        {
            targets[2 * i] += Vector256.WidenLower(sources[i]);
            targets[(2 * i) + 1] += Vector256.WidenUpper(sources[i]);
        }
    }
}
