using System.Buffers;
using System.Numerics.Tensors;

namespace LoadForecast.Core.Numerics;

/// <summary>
/// A weighted least-squares problem, summed up. A fit solves tens of thousands of these, where the general routines of a
/// matrix library would take most of its time.
/// </summary>
/// <param name="Gram">The inputs' products with each other, row after row.</param>
/// <param name="Moments">Their products with the target.</param>
public sealed record NormalEquations(double[] Gram, double[] Moments)
{
    // Single precision is good for sums of this many.
    private const int RowsPerProduct = 256;

    public NormalEquations(int size)
        : this(new double[size * size], new double[size]) { }

    /// <param name="rows">One for each target, padded to whole vectors.</param>
    public static NormalEquations Of(ReadOnlySpan<float> rows, ReadOnlySpan<float> targets, ReadOnlySpan<float> weights)
    {
        int size = rows.Length / targets.Length;
        var equations = new NormalEquations(size);
        float[] plain = ArrayPool<float>.Shared.Rent(RowsPerProduct * (size + 1)),
            weighted = ArrayPool<float>.Shared.Rent(RowsPerProduct * size),
            sums = ArrayPool<float>.Shared.Rent((size + 1) * size);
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

            Array.Clear(sums);
            MatrixProduct.AddTransposed(
                sums.AsSpan(0, (size + 1) * size),
                plain,
                size + 1,
                weighted.AsSpan(0, count * size),
                size
            );
            AddTo(equations.Gram, sums);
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

    private static void AddTo(double[] sums, ReadOnlySpan<float> addends)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += addends[i];
        }
    }
}
