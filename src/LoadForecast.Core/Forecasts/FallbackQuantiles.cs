using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Forecasts;

internal static class FallbackQuantiles
{
    /// <summary>Gives quantiles to the steps that fell back, so that an entry has them for every forecast or for none.</summary>
    public static MeterForecast Complete(MeterForecast forecast, Dataset data, Meter meter, IReadOnlyList<Origin> origins)
    {
        if (forecast.Fallbacks.Count == 0)
        {
            return forecast;
        }

        Series values = forecast.Values;
        float[][] rows = [.. QuantileLevels.All.Select(_ => Series.Missing(values.Length))];
        foreach (
            Origin origin in origins.Where(origin =>
                forecast.Fallbacks.Any(span => span.First < origin.End && span.End > origin.Start)
            )
        )
        {
            float[]? spread = Spread(data.History(meter, origin.Cutoff));
            for (int step = origin.Start; step < origin.End; step++)
            {
                for (int level = 0; level < rows.Length; level++)
                {
                    rows[level][step - values.First] = spread?[level] ?? values[step];
                }
            }
        }

        return forecast with
        {
            Quantiles =
            [
                .. rows.Select(
                    (row, level) => Series.Overlay([new Series(values.First, row), forecast.Quantiles.ElementAtOrDefault(level)])
                ),
            ],
        };
    }

    // Rough, but it needs nothing beyond the meter's last week of readings.
    private static float[]? Spread(MeterHistory meter)
    {
        float[] sorted = [.. Fallback.LastWeek(meter).Measured().Select(reading => reading.Value).Order()];
        return sorted.Length == 0 || meter.HasLeft
            ? null
            : [.. QuantileLevels.All.Select(level => sorted[(int)(level * sorted.Length)])];
    }
}
