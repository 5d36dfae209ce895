using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.Arima;

/// <summary>An ARMA model at the maximum of its exact likelihood, over one or more series that share it.</summary>
internal sealed record ArmaFit(double[] Ar, double[] Ma, double LogLikelihood)
{
    private const double LargestPartial = 0.9999;

    /// <summary>The noise's variance counts as one more parameter.</summary>
    public double Aic => (2 * (Ar.Length + Ma.Length + 1)) - (2 * LogLikelihood);

    /// <summary>Fits every order up to the given ones, and returns the fit with the lowest AIC.</summary>
    public static ArmaFit ChooseByAic(double[][] series, int mostAr, int mostMa, CancellationToken cancellation)
    {
        // Each order starts from the better of the two that it extends, so a larger model never ends up less likely.
        Dictionary<(int, int), (double[] Ar, double[] Ma, ArmaFit Fit)> found = [];
        for (int p = 0; p <= mostAr; p++)
        {
            for (int q = 0; q <= mostMa; q++)
            {
                cancellation.ThrowIfCancellationRequested();
                (double[] ar, double[] ma, _) = new[] { (p - 1, q), (p, q - 1) }
                    .Where(found.ContainsKey)
                    .Select(order => found[order])
                    .DefaultIfEmpty(([], [], At(series, [], 0)))
                    .MaxBy(smaller => smaller.Item3.LogLikelihood);
                double[] best = Maximise(series, [.. ar, .. new double[p - ar.Length], .. ma, .. new double[q - ma.Length]], p);
                found[(p, q)] = (best[..p], best[p..], At(series, best, p));
            }
        }

        return found.Values.Select(order => order.Fit).MinBy(fit => fit.Aic)!;
    }

    private static double[] Maximise(double[][] series, double[] start, int p)
    {
        int count = series.Sum(values => values.Length);
        return Minimum.Of(point => -At(series, point, p).LogLikelihood / count, start);
    }

    private static ArmaFit At(double[][] series, double[] point, int p)
    {
        double[] ar = Stationary(point[..p]);
        double[] ma = [.. Stationary(point[p..]).Select(coefficient => -coefficient)];
        double squares = 0;
        double logVariances = 0;
        int count = 0;
        foreach (double[] values in series)
        {
            var filter = new ArmaFilter(ar, ma);
            foreach (double value in values)
            {
                if (!double.IsNaN(value))
                {
                    squares += (value - filter.Expected) * (value - filter.Expected) / filter.Variance;
                    logVariances += filter.Variance == 1 ? 0 : Math.Log(filter.Variance);
                    count++;
                }

                filter.Step(value);
            }
        }

        // The noise's variance has its own closed-form optimum, which is put in here.
        return new ArmaFit(ar, ma, -((count * (Math.Log(Math.Tau * Math.Max(squares / count, 1e-12)) + 1)) + logVariances) / 2);
    }

    /// <summary>Any real numbers, squashed into partial autocorrelations, give stationary coefficients by Durbin and Levinson's recursion.</summary>
    public static double[] Stationary(double[] free) => free.Aggregate(Array.Empty<double>(), (shorter, value) =>
        {
            double partial = LargestPartial * Math.Tanh(value);
            return [.. shorter.Select((coefficient, i) => coefficient - (partial * shorter[^(i + 1)])), partial];
        });
}
