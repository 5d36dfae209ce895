using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Families.Arima;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.Seasonal;

internal enum SeasonLength
{
    Week,
    Day,
}

/// <summary>Seasonal ARIMA by conditional least squares, with its order chosen by AIC.</summary>
internal sealed class SarimaFamily : SeasonalFamily
{
    private const int FewestSeasons = 4;

    private static readonly OptionSpec<SeasonLength> Season = OptionSpec
        .Choice<SeasonLength>("season", "The season that is differenced away.")
        .With(SeasonLength.Week, paper: SeasonLength.Day);

    private static readonly OptionSpec<int> MostAr = ArimaFamily.MostAr.With(2);

    private static readonly OptionSpec<int> MostMa = ArimaFamily.MostMa.With(1);

    public override ModelDescriptor Descriptor { get; } =
        new(
            "sarima",
            "Seasonal ARIMA, with its order chosen by AIC (Ryu's rival).",
            ModelDescriptor.DayAhead,
            learns: true,
            Season,
            MostAr,
            MostMa,
            Weeks,
            Refit
        );

    /// <summary>The parameters that <see cref="Sarima.Of"/> reads, fitted from a start of the same order.</summary>
    internal static double[] Fit(double[][] series, double[] start)
    {
        double[] order = start[..4];
        return
        [
            .. order,
            .. Minimum.Of(point => LogError(series, Sarima.Of([.. order, .. point]), Sarima.Of(start).Reach), start[4..]),
        ];
    }

    internal static double[] Guess(int season, int p, int q, int seasonalP) =>
        [season, p, q, seasonalP, .. Enumerable.Range(0, p).Select(i => i == 0 ? 1.0 : 0), .. new double[q + seasonalP], 1];

    protected override double[] Estimate(double[][] series, int day, ModelOptions options, double[]? earlier)
    {
        if (earlier is not null)
        {
            return Fit(series, earlier);
        }

        int season =
            options.Get(Season) == SeasonLength.Week && series.Max(values => values.Length) >= FewestSeasons * 7 * day
                ? 7 * day
                : day;
        Sarima largest = Sarima.Of(Guess(season, options.Get(MostAr), options.Get(MostMa), 1));

        // All orders are judged on the same values.
        int count = series.Sum(values => largest.SquaredError(values, largest.Reach).Count);
        IEnumerable<double[]> fits =
            from p in Enumerable.Range(0, largest.Ar.Length + 1)
            from q in Enumerable.Range(0, largest.Ma.Length + 1)
            from seasonalP in Enumerable.Range(0, 2)
            select Fit(series, Guess(season, p, q, seasonalP));
        return fits.MinBy(fit => (count * LogError(series, Sarima.Of(fit), largest.Reach)) + (2 * fit.Length))!;
    }

    protected override ISeasonalFilter Start(double[] parameters, int day, double[] series) => Sarima.Of(parameters).Start();

    protected override ISeasonalFilter Resume(double[] parameters, int day, double[] state) =>
        new Sarima.Filter(Sarima.Of(parameters), [.. state]);

    protected override IEnumerable<string> Notes(double[] parameters) =>
        [$"Its order is ({parameters[1]},0,{parameters[2]})({parameters[3]},1,1), with a season of {parameters[0]} intervals."];

    private static double LogError(double[][] series, Sarima model, int skipped) =>
        Math.Log(series.Average(values => model.SquaredError(values, skipped).Mean) + 1e-12);
}
