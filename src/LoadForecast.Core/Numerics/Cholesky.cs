using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace LoadForecast.Core.Numerics;

public static class Cholesky
{
    /// <summary>Solves (gram + penalty I) x = moments in place: the Gram matrix is used up, and the moments become x.</summary>
    /// <param name="gram">Symmetric, row after row. Only its lower triangle is read.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Span<double> gram, Span<double> moments, double penalty)
    {
        // The factor is built in the upper triangle, where each row is a sum of earlier rows and so runs in whole vectors.
        int size = moments.Length;
        gram = gram[..(size * size)];
        for (int i = 0; i < size; i++)
        {
            Span<double> row = gram[((i * size) + i)..((i + 1) * size)];
            Span<double> rest = row[1..];
            for (int j = 1; j < row.Length; j++)
            {
                row[j] = gram[((i + j) * size) + i];
            }

            SubtractEarlierRows(gram, size, i);

            // Rounding must not take a pivot below what the penalty alone guarantees.
            row[0] = Math.Sqrt(Math.Max(row[0], 0) + penalty);
            TensorPrimitives.Multiply(rest, 1 / row[0], rest);
            moments[i] /= row[0];
            TensorPrimitives.MultiplyAdd(rest, -moments[i], moments[(i + 1)..], moments[(i + 1)..]);
        }

        for (int i = size - 1; i >= 0; i--)
        {
            Span<double> row = gram[((i * size) + i)..((i + 1) * size)];
            moments[i] = (moments[i] - TensorPrimitives.Dot<double>(row[1..], moments[(i + 1)..])) / row[0];
        }
    }

    // It starts on a whole vector, so it may spoil a few values left of the diagonal. Those have been read by then.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractEarlierRows(Span<double> gram, int size, int row)
    {
        int lanes = Doubles.Count;
        int column = row / lanes * lanes;
        int end = row * size;
        for (; column + (4 * lanes) <= size; column += 4 * lanes)
        {
            Doubles a = default;
            Doubles b = default;
            Doubles c = default;
            Doubles d = default;
            for (int at = 0; at < end; at += size)
            {
                var factor = Vector512.Create(gram[at + row]);
                ref double earlier = ref gram[at + column];
                a = Vector512.MultiplyAddEstimate(factor, Vector512.LoadUnsafe(ref earlier), a);
                b = Vector512.MultiplyAddEstimate(factor, Vector512.LoadUnsafe(ref earlier, (nuint)lanes), b);
                c = Vector512.MultiplyAddEstimate(factor, Vector512.LoadUnsafe(ref earlier, (nuint)(2 * lanes)), c);
                d = Vector512.MultiplyAddEstimate(factor, Vector512.LoadUnsafe(ref earlier, (nuint)(3 * lanes)), d);
            }

            Span<Doubles> own = MemoryMarshal.Cast<double, Doubles>(gram[(end + column)..]);
            (own[0], own[1], own[2], own[3]) = (own[0] - a, own[1] - b, own[2] - c, own[3] - d);
        }

        for (; column + lanes <= size; column += lanes)
        {
            Doubles sum = default;
            for (int at = 0; at < end; at += size)
            {
                sum += Vector512.LoadUnsafe(ref gram[at + column]) * gram[at + row];
            }

            MemoryMarshal.Cast<double, Doubles>(gram[(end + column)..])[0] -= sum;
        }

        for (column = Math.Max(column, row); column < size; column++)
        {
            double sum = 0;
            for (int at = 0; at < end; at += size)
            {
                sum += gram[at + column] * gram[at + row];
            }

            gram[end + column] -= sum;
        }
    }
}
