using System.Numerics.Tensors;

namespace LoadForecast.Grid.Ring;

/// <summary>A symmetric matrix after Householder's reflections, which keep its eigenvalues. Sums over them then take linear time.</summary>
internal sealed class Tridiagonal
{
    private readonly double[] _diagonal;

    // The square of the entry to the left of each diagonal one.
    private readonly double[] _beside;

    public Tridiagonal(double[][] symmetric)
    {
        double[][] rows = Array.ConvertAll(symmetric, row => row.ToArray());
        _beside = new double[rows.Length];
        for (int size = rows.Length - 1; size > 0; size--)
        {
            double[] normal = rows[size][..size];
            _beside[size] = normal.Dot(normal);
            if (_beside[size] > 1e-100)
            {
                normal[^1] += Math.CopySign(Math.Sqrt(_beside[size]), normal[^1]);
                Reflect(rows, normal.Times(1 / normal.Norm()));
            }
        }

        _diagonal = [.. rows.Select((row, index) => row[index])];
    }

    /// <summary>The mean of 1 / (shift + λ) over the eigenvalues λ, which is the slope of the log determinant in the shift.</summary>
    public double MeanInverse(double shift)
    {
        double pivot = 1;
        double slope = 0;
        double sum = 0;
        for (int index = 0; index < _diagonal.Length; index++)
        {
            (pivot, slope) = (
                _diagonal[index] + shift - (_beside[index] / pivot),
                1 + (_beside[index] * slope / (pivot * pivot))
            );
            sum += slope / pivot;
        }

        return sum / _diagonal.Length;
    }

    // Changes the top left corner A, as wide as the normal n, to (I - 2nn') A (I - 2nn').
    private static void Reflect(double[][] rows, double[] normal)
    {
        double[] image =
        [
            .. rows.Take(normal.Length).Select(row => TensorPrimitives.Dot<double>(row.AsSpan(0, normal.Length), normal)),
        ];
        image = image.Plus(normal, -image.Dot(normal));
        for (int index = 0; index < normal.Length; index++)
        {
            Span<double> row = rows[index].AsSpan(0, normal.Length);
            TensorPrimitives.MultiplyAdd<double>(image, -2 * normal[index], row, row);
            TensorPrimitives.MultiplyAdd<double>(normal, -2 * image[index], row, row);
        }
    }
}
