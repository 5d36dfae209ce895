using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Models.Tests;

/// <summary>
/// Three synthetic towns with weather of their own, and a meter in each that heats by it. The weather is recorded every three hours,
/// and forecast each day at 05:30 for five days, with errors.
/// </summary>
internal static class Towns
{
    public static readonly string[] Names = ["North", "South", "West"];

    public static Dataset Make(int days, Func<WeatherRecord, WeatherRecord>? change = null)
    {
        var random = new Random(1);
        double[][] spells = [.. Names.Select(_ => Enumerable.Range(0, days + 7).Select(_ => 5 * random.NextNormal()).ToArray())];
        float Celsius(int town, int hour) =>
            (float)(
                4
                + double.Lerp(spells[town][hour / 24], spells[town][(hour / 24) + 1], hour % 24 / 24.0)
                - (3 * Math.Cos(hour * Math.PI / 12))
            );
        Dataset plain = Synthetic.Hourly(
            24 * days,
            [
                .. Names.Select(
                    (name, town) =>
                        (
                            name,
                            (Func<int, double>)(
                                hour =>
                                    30
                                    + (hour % 24 is >= 8 and < 18 ? 15 : 0)
                                    + (2 * Math.Max(15 - Celsius(town, hour), 0))
                                    + (0.5 * random.NextNormal())
                            )
                        )
                ),
            ]
        );
        Instant At(int hour) => plain.Calendar.Grid.StartOf(plain.First + hour);
        WeatherRecord Row(int town, int hour) =>
            new(At(hour), Celsius(town, hour), CloudCoverPercent: 50 + (hour * (town + 3) % 47)) { Location = Names[town] };
        WeatherRecord[] rows =
        [
            .. from town in Enumerable.Range(0, Names.Length)
            from hour in Enumerable.Range(0, 8 * days)
            select Row(town, 3 * hour),
            .. from town in Enumerable.Range(0, Names.Length)
            from day in Enumerable.Range(0, days)
            from hour in Enumerable.Range(8 * day, 8 * 5)
            select Row(town, 3 * hour) with
            {
                TemperatureC = Celsius(town, 3 * hour) + (float)(0.5 * random.NextNormal()),
                IssuedAt = At(24 * day) + Duration.FromHours(5.5),
            },
        ];
        return plain
            .WithMeters(
                plain.Meters.Select(meter =>
                    meter with
                    {
                        Attributes = new Dictionary<string, string> { ["location"] = meter.Id },
                    }
                )
            )
            .WithWeather(rows.Select(change ?? (row => row)));
    }
}
