using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Scoring;

/// <summary>Totals that can be compared with each other: at each step they cover the meters that have a reading, and no others.</summary>
public sealed record MeasuredTotal(Series Actual, Series SumOfForecasts, Series ForecastOfSum)
{
    public static MeasuredTotal Of(Dataset data, ForecastSet forecasts)
    {
        Dictionary<string, Series> loads = data.Meters.ToDictionary(meter => meter.Id, meter => meter.Load);
        int first = forecasts.First,
            length = forecasts.End - first;
        double[] actual = new double[length],
            measured = new double[length],
            unmeasured = new double[length];
        var anyMeasured = new bool[length];
        foreach (MeterForecast meter in forecasts.Meters)
        {
            Series load = loads[meter.MeterId];
            foreach ((int step, float forecast) in meter.Values.Measured())
            {
                if (float.IsNaN(load[step]))
                {
                    unmeasured[step - first] += forecast;
                }
                else
                {
                    anyMeasured[step - first] = true;
                    actual[step - first] += load[step];
                    measured[step - first] += forecast;
                }
            }
        }

        Series Where(Func<int, double> value) =>
            new(first, [.. anyMeasured.Select((any, at) => any ? (float)value(at) : float.NaN)]);

        // The forecast of the sum covers every meter, so those without a reading are taken out at their own forecasts.
        return new MeasuredTotal(
            Where(at => actual[at]),
            Where(at => measured[at]),
            Where(at => forecasts.ForecastOfSum[first + at] - unmeasured[at])
        );
    }
}
