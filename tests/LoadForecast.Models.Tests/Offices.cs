using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;

namespace LoadForecast.Models.Tests;

/// <summary>Synthetic smooth load with known causes: working hours, heating below 15 °C, and a little noise.</summary>
internal static class Offices
{
    public const double KwhPerDegree = 0.8;

    /// <param name="shift">Added to every reading.</param>
    public static Dataset Make(int count, int days, double shift = 0, bool withWeather = true)
    {
        var random = new Random(1);
        double[] spells = [.. Enumerable.Range(0, days + 1).Select(_ => 5 * random.NextNormal())];
        double Heat(int hour) =>
            6 + double.Lerp(spells[hour / 24], spells[(hour / 24) + 1], hour % 24 / 24.0) - (3 * Math.Cos(hour * Math.PI / 12));
        double Kwh(int hour) =>
            20
            + (hour / 24 % 7 < 5 && hour % 24 is >= 8 and < 18 ? 25 : 0)
            + (KwhPerDegree * Math.Max(15 - Heat(hour), 0))
            + (0.5 * random.NextNormal());
        Dataset data = Synthetic.Hourly(
            24 * days,
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(size => ($"office {size}", (Func<int, double>)(hour => (size * Kwh(hour)) + shift))),
            ]
        );
        return withWeather ? data.WithTemperature(Heat) : data;
    }

    public static Dataset WithTemperature(this Dataset data, Func<int, double> celsius) =>
        data.WithWeather(new Weather(Synthetic.Series(data.First, data.End - data.First, celsius)));
}
