using LoadForecast.Core.Numerics;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>The mean and the quantiles of a figure over whole paths. Means add up over periods and segments, and quantiles do not.</summary>
public sealed record Spread(double Mean, double P05, double P10, double P25, double P50, double P75, double P90, double P95)
{
    public double[] Values() => [Mean, P05, P10, P25, P50, P75, P90, P95];

    public Spread Less(double amount) => From(Values().Select(value => value - amount));

    internal static Spread Of(IEnumerable<double> paths, double floor)
    {
        double[] sorted = [.. paths.Order()];
        return From(
            QuantileLevels
                .All.Select(level => Statistics.Quantile(sorted, level))
                .Prepend(sorted.Average())
                .Select(value => Math.Max(value, floor))
        );
    }

    private static Spread From(IEnumerable<double> values)
    {
        double[] all = [.. values.Select(value => Math.Round(value, 3))];
        return new Spread(all[0], all[1], all[2], all[3], all[4], all[5], all[6], all[7]);
    }
}
