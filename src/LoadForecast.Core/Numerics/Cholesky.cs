using System.Numerics.Tensors;

namespace LoadForecast.Core.Numerics;

public static class Cholesky
{
    // On fewer values, vector instructions do not pay.
    private const int ShortestVector = 24;

    /// <summary>Solves (gram + penalty I) x = moments in place: the Gram matrix is used up, and the moments become x.</summary>
    /// <param name="gram">Symmetric, row after row. Only its lower triangle is read.</param>
    public static void Solve(Span<double> gram, Span<double> moments, double penalty)
    {
        int size = moments.Length;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = gram.Slice(i * size, i + 1);
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Dot(row[..j], gram.Slice(j * size, j))) / gram[(j * size) + j];
            }

            // Rounding must not take a pivot below what the penalty alone guarantees.
            row[i] = Math.Sqrt(Math.Max(row[i] - Dot(row[..i], row[..i]), 0) + penalty);
            moments[i] = (moments[i] - Dot(row[..i], moments[..i])) / row[i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            moments[i] /= gram[(i * size) + i];
            TensorPrimitives.MultiplyAdd(gram.Slice(i * size, i), -moments[i], moments[..i], moments[..i]);
        }
    }

    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (first.Length >= ShortestVector)
        {
            return TensorPrimitives.Dot(first, second);
        }

        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }
}
