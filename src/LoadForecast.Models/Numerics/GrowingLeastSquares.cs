using System.Numerics.Tensors;

namespace LoadForecast.Models.Numerics;

/// <summary>
/// Least squares that takes its columns one at a time, by Gram-Schmidt, so a search over model sizes costs one fit.
/// It is fitted on the first rows. The rest are carried along, to validate each size.
/// </summary>
internal sealed class GrowingLeastSquares(double[] targets, int fittedRows)
{
    // A column that is this nearly a mix of the earlier ones would only get a huge weight that amplifies noise.
    private const double SmallestNewShare = 1e-4;

    private readonly List<(double[] Column, double[] Recipe)> _basis = [];
    private readonly double[] _residuals = [.. targets];
    private double[] _weights = [];

    /// <summary>A weight for each column so far.</summary>
    public double[] Weights => [.. _weights];

    public double ValidationError => TensorPrimitives.SumOfSquares<double>(_residuals.AsSpan(fittedRows));

    /// <summary>How much the squared error on the fitted rows would fall by adding this column.</summary>
    public double Gain(double[] column) => Orthogonalise(column) is { } unit ? Math.Pow(Dot(unit.Column, _residuals), 2) : 0;

    public void Add(double[] column)
    {
        (double[] Column, double[] Recipe)? unit = Orthogonalise(column);
        _weights = [.. _weights, 0];
        if (unit is var (direction, recipe))
        {
            double along = Dot(direction, _residuals);
            TensorPrimitives.MultiplyAdd(direction, -along, _residuals, _residuals);
            TensorPrimitives.MultiplyAdd(recipe, along, _weights, _weights);
            _basis.Add((direction, recipe));
        }
    }

    // The recipe says how the orthogonal column is made from the original ones.
    private (double[] Column, double[] Recipe)? Orthogonalise(double[] original)
    {
        double[] column = [.. original];
        double[] recipe = [.. new double[_weights.Length], 1];
        foreach ((double[] earlier, double[] earlierRecipe) in _basis)
        {
            double overlap = Dot(earlier, column);
            TensorPrimitives.MultiplyAdd(earlier, -overlap, column, column);
            TensorPrimitives.MultiplyAdd(earlierRecipe, -overlap, recipe.AsSpan(0, earlierRecipe.Length), recipe);
        }

        double length = Math.Sqrt(Dot(column, column));
        if (length <= SmallestNewShare * Math.Sqrt(Dot(original, original)))
        {
            return null;
        }

        TensorPrimitives.Divide(column, length, column);
        TensorPrimitives.Divide(recipe, length, recipe);
        return (column, recipe);
    }

    private double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a.AsSpan(0, fittedRows), b.AsSpan(0, fittedRows));
}
