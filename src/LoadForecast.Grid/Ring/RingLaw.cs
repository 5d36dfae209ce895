using System.Numerics;
using LoadForecast.Core;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LoadForecast.Grid.Ring;

/// <summary>A window of N channels and T samples, and the eigenvalues that the ring law speaks of (thesis, 3.3.3).</summary>
public sealed class RingLaw
{
    // Lets a row that is constant count as unrelated to the others. Rows of whitened data have a variance near 1.
    private const double LeastVariance = 1e-9;

    // X X' / T, with the rows of X standardised.
    private readonly double[][] _correlation;

    /// <param name="samples">T arrays of N values.</param>
    public RingLaw(double[][] samples)
    {
        double[][] covariance = samples.Centred().Transposed().MeanProducts();
        double[] deviations = [.. covariance.Select((row, index) => Math.Sqrt(row[index] + LeastVariance))];
        _correlation =
        [
            .. covariance.Select(
                (values, row) =>
                    values.Select((value, column) => row == column ? 1 : value / (deviations[row] * deviations[column])).ToArray()
            ),
        ];
    }

    /// <summary>One draw: the eigenvalues of the square root of X X' times a Haar unitary matrix, with rows of variance 1/N.</summary>
    public Complex[] Eigenvalues(Random random)
    {
        Evd<double> parts = Matrix<double>.Build.DenseOfRowArrays(_correlation).Evd(Symmetricity.Symmetric);
        Matrix<double> root = (parts.EigenVectors * parts.D.Map(value => Math.Sqrt(Math.Max(value, 0)))).TransposeAndMultiply(
            parts.EigenVectors
        );

        // Gram and Schmidt leave R's diagonal positive, which is what makes Q uniform over the unitary group.
        Matrix<Complex> haar = Matrix<Complex>
            .Build.Dense(root.RowCount, root.RowCount, (_, _) => new Complex(random.NextNormal(), random.NextNormal()))
            .GramSchmidt()
            .Q;
        return [.. (root.ToComplex() * haar).NormalizeRows(2).Evd(Symmetricity.Asymmetric).EigenValues];
    }

    /// <summary>The mean modulus of <see cref="Eigenvalues"/>, averaged over the Haar draws without making any.</summary>
    /// <remarks>
    /// By Haagerup and Larsen's theorem, if X X' has the eigenvalues λ, then for any v a share t = mean(v / (v + λ)) of the ring's
    /// eigenvalues lies within the radius sqrt(v (1 - t) / t). Sweeping v gives the integral of that radius over t.
    /// </remarks>
    public double MeanRadius()
    {
        var spectrum = new Tridiagonal(_correlation);
        double mean = 0;
        double share = 0;
        double radius = 0;
        for (double v = 1e-10; v < 1e6; v *= 1.25)
        {
            double inside = v * spectrum.MeanInverse(v);
            double reach = Math.Sqrt(v * (1 - inside) / inside);
            mean = mean + ((inside - share) * (radius + reach) / 2);
            share = inside;
            radius = reach;
        }

        return mean;
    }
}
