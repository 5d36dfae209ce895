using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Forecasts;

/// <param name="Quantiles">A series for each of <see cref="QuantileLevels.All"/>, or none.</param>
public sealed record MeterForecast(
    string MeterId,
    Series Values,
    IReadOnlyList<Series> Quantiles,
    IReadOnlyList<FallbackSpan> Fallbacks
);

/// <summary>One model's forecasts from a run of origins that lie back to back.</summary>
/// <param name="ForecastOfSum">The same model fitted to the portfolio's total, or empty.</param>
public sealed record ForecastSet(IReadOnlyList<Origin> Origins, IReadOnlyList<MeterForecast> Meters, Series ForecastOfSum)
{
    public int First => Origins[0].Start;

    public int End => Origins[^1].End;

    public Series SumOfForecasts()
    {
        var sums = new double[End - First];
        foreach ((int step, float value) in Meters.SelectMany(meter => meter.Values.Measured()))
        {
            sums[step - First] += value;
        }

        return new Series(First, [.. sums.Select(sum => (float)sum)]);
    }
}
