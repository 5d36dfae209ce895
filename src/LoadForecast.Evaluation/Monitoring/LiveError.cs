using System.Text.Json.Serialization;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>How issued forecasts did on the readings that have come. These are sums in kWh, so that days can be added up.</summary>
/// <param name="Energy">The readings without their signs.</param>
/// <param name="Error">The forecasts less the readings.</param>
/// <param name="BaselineAbsolute">The same as <paramref name="Absolute"/>, for <c>week-mean</c>.</param>
public readonly record struct LiveError(
    long Points,
    double Energy,
    double Error,
    double Absolute,
    double BaselineAbsolute,
    long Within90,
    double BaselineError = 0
)
{
    [JsonIgnore]
    public double? Wape => Percent(Absolute, Energy);

    [JsonIgnore]
    public double? BaselineWape => Percent(BaselineAbsolute, Energy);

    [JsonIgnore]
    public double? Bias => Percent(Error, Energy);

    [JsonIgnore]
    public double? BaselineBias => Percent(BaselineError, Energy);

    [JsonIgnore]
    public double? Cover90 => Percent(Within90, Points);

    public static LiveError Of(Series actual, Series forecast, Series baseline, IReadOnlyList<Series> quantiles)
    {
        Series low = quantiles[QuantileLevels.P05];
        Series high = quantiles[QuantileLevels.P95];
        return Sum(
            from reading in actual.Where(forecast).Measured()
            let error = (double)forecast[reading.Step] - reading.Value
            select new LiveError(
                1,
                Math.Abs(reading.Value),
                error,
                Math.Abs(error),
                Math.Abs((double)baseline[reading.Step] - reading.Value),
                reading.Value >= low[reading.Step] && reading.Value <= high[reading.Step] ? 1 : 0,
                (double)baseline[reading.Step] - reading.Value
            )
        );
    }

    public static LiveError Sum(IEnumerable<LiveError> parts) =>
        parts.Aggregate(default(LiveError), (sum, part) =>
            new LiveError(
                sum.Points + part.Points,
                sum.Energy + part.Energy,
                sum.Error + part.Error,
                sum.Absolute + part.Absolute,
                sum.BaselineAbsolute + part.BaselineAbsolute,
                sum.Within90 + part.Within90,
                sum.BaselineError + part.BaselineError
            )
        );

    private static double? Percent(double part, double whole) => whole > 0 ? 100 * part / whole : null;
}
