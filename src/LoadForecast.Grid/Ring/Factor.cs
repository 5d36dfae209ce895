namespace LoadForecast.Grid.Ring;

/// <summary>A way in which the channels move together: a direction of length 1, and the variance along it.</summary>
internal sealed record Factor(double[] Direction, double Variance)
{
    private const int Most = 24;
    private const int Iterations = 25;

    /// <summary>The principal components that are larger than chance would make them, by the Marchenko-Pastur law.</summary>
    /// <param name="channels">How many of the channels vary at all.</param>
    /// <param name="independent">How many independent samples the covariance is worth.</param>
    public static Factor[] Find(double[][] covariance, int channels, double independent)
    {
        List<Factor> factors = [];
        double left = covariance.Select((row, index) => row[index]).Sum();
        double edge = double.Pow(1 + Math.Sqrt(channels / independent), 2);
        while (factors.Count < Math.Min(Math.Min(Most, channels - 1), independent / 3))
        {
            Factor next = Largest(covariance);
            left -= next.Variance;
            if (!(next.Variance > Math.Max(edge * left / (channels - factors.Count - 1), 1e-6)))
            {
                break;
            }

            factors.Add(next);
            covariance = [.. covariance.Select((row, index) => row.Plus(next.Direction, -next.Variance * next.Direction[index]))];
        }

        return [.. factors];
    }

    // Power iteration, since only a few of the components are wanted.
    private static Factor Largest(double[][] covariance)
    {
        double[] direction = covariance.MaxBy(row => row.Norm())!;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            direction = covariance.Times(direction.Times(1 / direction.Norm()));
        }

        return new Factor(direction.Times(1 / direction.Norm()), direction.Norm());
    }
}
