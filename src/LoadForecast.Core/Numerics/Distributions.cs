namespace LoadForecast.Core.Numerics;

public static class Distributions
{
    public const double NormalAt95 = 1.644854;

    /// <summary>The chance that a standard normal draw is below <paramref name="z"/>, to within 1e-7 (Abramowitz and Stegun, 26.2.17).</summary>
    public static double NormalBelow(double z)
    {
        double t = 1 / (1 + (0.2316419 * Math.Abs(z)));
        double series = t * (0.319381530 + (t * (-0.356563782 + (t * (1.781477937 + (t * (-1.821255978 + (t * 1.330274429))))))));
        double tail = series * Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);
        return z < 0 ? tail : 1 - tail;
    }

    /// <summary>The 95th percentile of Student's t, by Fisher's expansion. From ten degrees of freedom it is good to 0.001.</summary>
    public static double StudentAt95(int degrees)
    {
        const double Z = NormalAt95;
        return Z
            + ((Math.Pow(Z, 3) + Z) / (4 * degrees))
            + (((5 * Math.Pow(Z, 5)) + (16 * Math.Pow(Z, 3)) + (3 * Z)) / (96.0 * degrees * degrees));
    }
}
