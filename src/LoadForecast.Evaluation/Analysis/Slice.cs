using System.Text.Json.Serialization;
using LoadForecast.Evaluation.Scoring;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>The errors of some part of a test, such as its Mondays or one tariff's meters. All sums are in kWh.</summary>
/// <param name="Error">The forecasts less the readings.</param>
/// <param name="Energy">The readings without their signs.</param>
public readonly record struct Slice(string Name, long Points, double Error, double AbsoluteError, double Energy)
{
    /// <summary>The scores that a slice can give.</summary>
    public static ScoreKind[] Kinds => [ScoreKind.Wape, ScoreKind.Mae, ScoreKind.Bias];

    [JsonIgnore]
    public Scores Scores =>
        new()
        {
            Points = Points,
            Mae = Points > 0 ? AbsoluteError / Points : null,
            Wape = Energy > 0 ? 100 * AbsoluteError / Energy : null,
            Bias = Energy > 0 ? 100 * Error / Energy : null,
        };

    public static Slice Sum(string name, IEnumerable<Slice> parts) =>
        parts.Aggregate(new Slice(name, 0, 0, 0, 0), (sum, part) => sum.Plus(part));

    internal static Slice Of(ScoredSeries series) =>
        Sum(series.Id, series.Actual.Measured().Select(reading => At(series, reading.Step)));

    internal static Slice At(ScoredSeries series, int step)
    {
        double error = (double)series.Forecast[step] - series.Actual[step];
        return new Slice("", 1, error, Math.Abs(error), Math.Abs(series.Actual[step]));
    }

    internal Slice Plus(Slice other) =>
        new(Name, Points + other.Points, Error + other.Error, AbsoluteError + other.AbsoluteError, Energy + other.Energy);
}
