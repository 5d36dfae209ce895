using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Readings;

/// <summary>The weather at one instant, with NaN for what was not observed.</summary>
public readonly record struct WeatherRecord(
    Instant Time,
    float TemperatureC,
    float HumidityPercent = float.NaN,
    float WindSpeedMs = float.NaN,
    float SolarWm2 = float.NaN
)
{
    private static readonly Duration LongestFilledGap = Duration.FromHours(6);

    /// <summary>Interpolates records taken at any times to the start of each interval. Gaps over six hours stay gaps.</summary>
    public static Weather Align(IEnumerable<WeatherRecord> records, TimeGrid grid)
    {
        WeatherRecord[] sorted = [.. records.OrderBy(record => record.Time)];
        return new Weather(
            Align(sorted, grid, record => record.TemperatureC),
            Align(sorted, grid, record => record.HumidityPercent),
            Align(sorted, grid, record => record.WindSpeedMs),
            Align(sorted, grid, record => record.SolarWm2)
        );
    }

    private static Series Align(WeatherRecord[] records, TimeGrid grid, Func<WeatherRecord, float> measure)
    {
        (Instant Time, float Value)[] points =
        [
            .. records.Select(r => (r.Time, Value: measure(r))).Where(p => !float.IsNaN(p.Value)),
        ];
        if (points.Length == 0)
        {
            return default;
        }

        Duration hour = Duration.FromHours(1);
        int first = grid.StepFrom(points[0].Time);
        float[] values = Series.Missing(grid.StepFrom(points[^1].Time + hour) - first);
        for (int i = 0; i < points.Length; i++)
        {
            // Before a long gap, and at the end, a record stands for the hour that it opens.
            (Instant Time, float Value) from = points[i];
            (Instant Time, float Value) to =
                i + 1 < points.Length && points[i + 1].Time - from.Time <= LongestFilledGap
                    ? points[i + 1]
                    : (from.Time + hour, from.Value);
            for (int step = grid.StepFrom(from.Time); step < grid.StepFrom(to.Time); step++)
            {
                double share = (grid.StartOf(step) - from.Time) / (to.Time - from.Time);
                values[step - first] = (float)(from.Value + (share * (to.Value - from.Value)));
            }
        }

        return new Series(first, values);
    }
}
