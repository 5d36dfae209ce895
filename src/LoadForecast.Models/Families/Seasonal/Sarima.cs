using LoadForecast.Models.Families.Arima;

namespace LoadForecast.Models.Families.Seasonal;

/// <summary>ARIMA(p, 0, q)(P, 1, 1) with its polynomials multiplied out.</summary>
/// <param name="SeasonalAr">P coefficients: none or one.</param>
internal sealed record Sarima(int Season, double[] Ar, double[] Ma, double[] SeasonalAr, double SeasonalMa)
{
    /// <summary>How many values must pass before the recursion has all that it looks back on.</summary>
    public int Reach => Math.Max(Ar.Length + (Season * (1 + SeasonalAr.Length)), Ma.Length + Season);

    /// <summary>From the season, p, q and P, followed by unbounded numbers for the coefficients.</summary>
    public static Sarima Of(double[] parameters)
    {
        int p = (int)parameters[1];
        int q = (int)parameters[2];
        double[] free = parameters[4..];
        return new Sarima(
            (int)parameters[0],
            ArmaFit.Stationary(free[..p]),
            [.. ArmaFit.Stationary(free[p..(p + q)]).Select(coefficient => -coefficient)],
            ArmaFit.Stationary(free[(p + q)..^1]),
            -ArmaFit.Stationary(free[^1..])[0]
        );
    }

    /// <summary>The mean squared error of single steps, given the first <paramref name="skipped"/> values: the conditional sum of squares.</summary>
    public (double Mean, int Count) SquaredError(double[] series, int skipped)
    {
        Filter filter = Start();
        double sum = 0;
        int count = 0;
        for (int i = 0; i < series.Length; i++)
        {
            double error = series[i] - filter.Step(series[i]);
            (sum, count) = i < skipped || double.IsNaN(series[i]) ? (sum, count) : (sum + (error * error), count + 1);
        }

        return (sum / Math.Max(count, 1), count);
    }

    public Filter Start() => new(this, new double[1 + (2 * Reach)]);

    private static (int Lag, double Weight)[] Product(params (int Lag, double Weight)[][] factors) =>
        factors.Aggregate(new[] { (Lag: 0, Weight: 1.0) }, (product, factor) =>
            [.. from a in product from b in factor.Prepend((Lag: 0, Weight: 1.0)) select (a.Lag + b.Lag, a.Weight * b.Weight)]
        )[1..];

    /// <param name="state">The number of steps taken, then the latest values and the latest errors, each in a ring.</param>
    internal sealed class Filter(Sarima model, double[] state) : ISeasonalFilter
    {
        private readonly int _reach = model.Reach;
        private readonly (int Lag, double Weight)[] _values = Product(
            [.. model.Ar.Select((weight, i) => (i + 1, -weight))],
            [.. model.SeasonalAr.Select(weight => (model.Season, -weight))],
            [(model.Season, -1)]
        );
        private readonly (int Lag, double Weight)[] _errors = Product(
            [.. model.Ma.Select((weight, i) => (i + 1, weight))],
            [(model.Season, model.SeasonalMa)]
        );

        public double[] State => state;

        public double Step(double value)
        {
            int steps = (int)state[0]++;
            int now = steps % _reach;
            Span<double> values = state.AsSpan(1, _reach);
            Span<double> errors = state.AsSpan(1 + _reach);

            // Until there is enough past, the value a season ago stands in, or the last one, or the mean size.
            double expected =
                steps >= _reach ? Sum(_errors, errors, now) - Sum(_values, values, now)
                : steps >= model.Season ? values[now - model.Season]
                : steps > 0 ? values[now - 1]
                : 1;
            (values[now], errors[now]) = double.IsNaN(value) ? (expected, 0) : (value, steps >= _reach ? value - expected : 0);
            return expected;
        }

        private static double Sum((int Lag, double Weight)[] terms, ReadOnlySpan<double> ring, int now)
        {
            double sum = 0;
            foreach ((int lag, double weight) in terms)
            {
                sum += weight * ring[now >= lag ? now - lag : now - lag + ring.Length];
            }

            return sum;
        }
    }
}
