using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Experts;

/// <summary>Which terms the regressions have.</summary>
/// <param name="Knots">Where the response to temperature may bend, in standard deviations from its mean.</param>
internal sealed record ExpertTerms(WeatherInputs Weather, float[] Knots, bool HasYear)
{
    // Knots at shares of the training temperatures suit any climate.
    private static readonly double[] KnotShares = [0.15, 0.45, 0.65, 0.82, 0.94];

    public static ExpertTerms Fit(FitRequest request, WeatherInputs weather, bool hasYear)
    {
        if (!weather.HasTemperature)
        {
            return new ExpertTerms(weather, [], hasYear);
        }

        int first = request.Meters.Min(meter => meter.Load.First);
        float[] sorted =
        [
            .. request.Meters[0].Weather.TemperatureC.From(first).Measured().Select(reading => reading.Value).Order(),
        ];
        WeatherRange range = weather.Ranges[0];
        return new ExpertTerms(
            weather,
            [.. KnotShares.Select(share => (sorted[(int)(share * sorted.Length)] - range.Mean) / range.Spread)],
            hasYear
        );
    }
}
