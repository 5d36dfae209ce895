using System.Numerics.Tensors;

namespace LoadForecast.Grid;

internal static class Vectors
{
    public static double Dot(this double[] left, double[] right) => TensorPrimitives.Dot<double>(left, right);

    public static double Norm(this double[] vector) => TensorPrimitives.Norm<double>(vector);

    /// <summary>A new vector: this one, and a multiple of another.</summary>
    public static double[] Plus(this double[] left, double[] right, double times = 1)
    {
        var sum = new double[left.Length];
        TensorPrimitives.MultiplyAdd<double>(right, times, left, sum);
        return sum;
    }

    public static double[] Minus(this double[] left, double[] right) => left.Plus(right, -1);

    public static double[] Times(this double[] vector, double factor)
    {
        var product = new double[vector.Length];
        TensorPrimitives.Multiply(vector, factor, product);
        return product;
    }

    public static double[] Times(this double[][] matrix, double[] vector) => Array.ConvertAll(matrix, row => row.Dot(vector));

    public static double[][] Transposed(this double[][] rows)
    {
        double[][] columns = Array.ConvertAll(rows[0], _ => new double[rows.Length]);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column][row] = rows[row][column];
            }
        }

        return columns;
    }

    /// <summary>X X' over the length of the rows.</summary>
    public static double[][] MeanProducts(this double[][] rows)
    {
        double[][] products = Array.ConvertAll(rows, _ => new double[rows.Length]);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int other = 0; other <= row; other++)
            {
                products[row][other] = products[other][row] = rows[row].Dot(rows[other]) / rows[row].Length;
            }
        }

        return products;
    }

    /// <summary>The samples less their mean.</summary>
    public static double[][] Centred(this double[][] samples)
    {
        double[] mean = samples.Aggregate((sum, sample) => sum.Plus(sample)).Times(1.0 / samples.Length);
        return Array.ConvertAll(samples, sample => sample.Minus(mean));
    }
}
