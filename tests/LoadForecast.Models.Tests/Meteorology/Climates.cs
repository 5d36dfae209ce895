using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Models.Tests.Meteorology;

/// <summary>Synthetic hourly weather, and a town whose load follows it by a known rule.</summary>
internal static class Climates
{
    /// <summary>Spells of a few days around a mean, with a daily cycle.</summary>
    public static double[] Temperatures(int days, double mean, int seed = 1)
    {
        (var random, double spell) = (new Random(seed), 0);
        return
        [
            .. Enumerable
                .Range(0, 24 * days)
                .Select(hour =>
                    mean + (spell = (0.98 * spell) + (0.6 * random.NextNormal())) - (3 * Math.Cos(hour * Math.PI / 12))
                ),
        ];
    }

    /// <summary>The same, moving by some degrees over the day on which a spell starts, and staying there.</summary>
    public static double[] WithSpell(this double[] celsius, int firstDay, double degrees) =>
        [.. celsius.Select((value, hour) => value + (degrees * Math.Clamp((hour / 24.0) - firstDay, 0, 1)))];

    public static double Load(int hour, double celsius) =>
        100 + (hour % 24 is >= 7 and < 21 ? 20 : 0) + (3 * Math.Max(15 - celsius, 0)) + (4 * Math.Max(celsius - 20, 0));

    public static Dataset Town(double[] celsius, Func<int, double>? kwh = null, int meters = 1)
    {
        var random = new Random(2);
        Dataset data = Synthetic.Hourly(
            celsius.Length,
            [
                .. Enumerable
                    .Range(0, meters)
                    .Select(meter =>
                        (
                            $"m{meter}",
                            (Func<int, double>)(hour => (kwh?.Invoke(hour) ?? Load(hour, celsius[hour])) + random.NextNormal())
                        )
                    ),
            ]
        );
        return data.WithWeather(new Weather(Synthetic.Series(data.First, celsius.Length, hour => celsius[hour])));
    }

    /// <summary>The forecasts' excess over the readings on some days of the data, in percent.</summary>
    public static double Bias(this Trial trial, int firstDay, int days = 1)
    {
        (Dataset data, MeterForecast forecast) = (trial.Backtest.Data, trial.Forecasts.Meters[0]);
        float Mean(Series series) => series.Between(data.First + (24 * firstDay), data.First + (24 * (firstDay + days))).Mean();
        return 100 * ((Mean(forecast.Values) / Mean(data.Meters[0].Load)) - 1);
    }
}
