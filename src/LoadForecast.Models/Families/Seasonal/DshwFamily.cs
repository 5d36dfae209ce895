using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.Seasonal;

internal enum FittedErrors
{
    Day,
    Step,
}

internal sealed class DshwFamily : SeasonalFamily
{
    // Below this share of the mean load, a ratio says little.
    private const double NearZero = 0.05;

    private static readonly OptionSpec<FittedErrors> FitOn = OptionSpec
        .Choice<FittedErrors>(
            "fit_on",
            "The errors that the parameters minimise: of whole days from midnight, or of single steps."
        )
        .With(FittedErrors.Day, paper: FittedErrors.Step);

    internal static readonly double[] Guess =
    [
        .. new[] { 0.02, 0.001, 0.1, 0.1, 0.85 }.Select(rate => Math.Log(rate / (1 - rate))),
    ];

    public override ModelDescriptor Descriptor { get; } =
        new(
            "dshw",
            "Holt-Winters smoothing with a daily and a weekly season (Ryu's rival).",
            ModelDescriptor.DayAhead,
            learns: true,
            FitOn,
            Weeks,
            Refit
        );

    /// <summary>The mean squared error over a series, of single steps or of whole days.</summary>
    private static double SquaredError(Smoothing rates, int day, double[] series, bool wholeDays)
    {
        var filter = HoltWinters.Start(rates, day, series);
        var ahead = new HoltWinters(rates, day, [.. filter.State]);
        var squared = default(RunningMean);
        for (int i = 0; i < series.Length; i++)
        {
            if (wholeDays && i % day == 0)
            {
                filter.State.CopyTo(ahead.State, 0);
            }

            double next = filter.Step(series[i]);
            double error = series[i] - (wholeDays ? ahead.Step(double.NaN) : next);
            squared.Add(
                double.IsNaN(series[i]) ? double.NaN
                : double.IsFinite(error) ? error * error
                : double.PositiveInfinity
            );
        }

        return squared.Value;
    }

    /// <summary>The first parameter says whether the seasons add. The others are the rates' logits.</summary>
    internal static Smoothing Rates(double[] parameters)
    {
        double Rate(int i) => 1 / (1 + Math.Exp(-parameters[i]));
        return new Smoothing(Rate(1), Rate(2), Rate(3), Rate(4), Rate(5), Additive: parameters[0] == 1);
    }

    protected override double[] Estimate(double[][] series, int day, ModelOptions options, double[]? earlier)
    {
        double additive = series.Any(values => values.Count(value => value < NearZero) * 100 > values.Length) ? 1 : 0;
        bool wholeDays = options.Get(FitOn) == FittedErrors.Day;
        return
        [
            additive,
            .. Minimum.Of(
                point =>
                    Math.Log(series.Average(values => SquaredError(Rates([additive, .. point]), day, values, wholeDays)) + 1e-12),
                Guess
            ),
        ];
    }

    protected override ISeasonalFilter Start(double[] parameters, int day, double[] series) =>
        HoltWinters.Start(Rates(parameters), day, series);

    protected override ISeasonalFilter Resume(double[] parameters, int day, double[] state) =>
        new HoltWinters(Rates(parameters), day, [.. state]);

    protected override IEnumerable<string> Notes(double[] parameters) =>
        Rates(parameters).Additive
            ? ["The load comes near zero or below, so its seasons add to the level instead of multiplying it."]
            : [];
}
