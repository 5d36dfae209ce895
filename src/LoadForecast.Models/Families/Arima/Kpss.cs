namespace LoadForecast.Models.Families.Arima;

/// <summary>The KPSS test of a constant level. It decides on differencing, which AIC cannot: differencing changes the data.</summary>
internal static class Kpss
{
    private const double CriticalAtOnePercent = 0.739;

    public static bool RejectsConstantLevel(double[] values, int lags) => Statistic(values, lags) > CriticalAtOnePercent;

    public static double Statistic(double[] values, int lags)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        double mean = known.DefaultIfEmpty().Average();
        double sum = 0;
        double[] deviations = [.. known.Select(value => value - mean)];
        double longRunVariance = Enumerable
            .Range(0, lags + 1)
            .Sum(lag =>
                (lag == 0 ? 1 : 2 * (1 - (lag / (lags + 1.0)))) * deviations.Zip(deviations.Skip(lag), (a, b) => a * b).Sum()
            );
        return deviations.Sum(deviation => Math.Pow(sum += deviation, 2)) / (known.Length * longRunVariance);
    }
}
