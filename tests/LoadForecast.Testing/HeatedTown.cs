using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Testing;

/// <summary>
/// Hourly meters in UTC whose load is known by a formula, so that an outlook can be checked by hand: 1 kWh, 0.5 more from 08:00 to
/// 20:00 on weekdays, and 0.05 more for each degree below 17 °C. It is never that warm. The readings end with 2023.
/// </summary>
public static class HeatedTown
{
    public const double KwhPerDegree = 0.05;

    public static LocalCalendar Calendar { get; } = new(new TimeGrid(60), DateTimeZone.Utc);

    // Thirteen years with spells of some days. 2015 is 3 °C colder than the others.
    private static readonly Series Temperature = Temperatures();

    public static double KwhAt(int step, double celsius) =>
        1 + (Calendar[step] is { IsWeekend: false, Slot: >= 8 and < 20 } ? 0.5 : 0) + (KwhPerDegree * (17 - celsius));

    public static double UsualCelsius(int step) => 3 - (4 * Math.Cos(Math.Tau * (Calendar[step].Date.DayOfYear - 20) / 365.25));

    public static float CelsiusAt(int step) => Temperature[step];

    public static int StepOf(string day) => Calendar.StartOf(Typed.Date(day, "day")!.Value);

    /// <summary>A meter of so many times the formula, with 2% of noise.</summary>
    /// <param name="until">The day after its last reading.</param>
    public static Meter Customer(string id, double size, string from = "2022-01-01", string until = "2024-01-01")
    {
        (var random, int first) = (new Random(Seeds.For(0, id)), StepOf(from));
        return new Meter(
            id,
            Synthetic.Series(first, StepOf(until) - first, at =>
                size * KwhAt(first + at, Temperature[first + at]) * (1 + (0.02 * random.NextNormal()))
            )
        );
    }

    public static Dataset Of(IEnumerable<Meter> meters, string weatherFrom = "2011-01-01") =>
        new(
            Calendar.Grid,
            Calendar.Zone,
            meters,
            new WeatherArchive(
                new Weather(Temperature.From(StepOf(weatherFrom))).Records(Calendar.Grid),
                Calendar.Grid,
                Calendar.Zone
            )
        );

    private static Series Temperatures()
    {
        (var random, int first, double spell) = (new Random(1), StepOf("2011-01-01"), 0);
        return Synthetic.Series(first, StepOf("2024-01-01") - first, at =>
            UsualCelsius(first + at)
            + (spell = (0.99 * spell) + (0.3 * random.NextNormal()))
            - (Calendar[first + at].Date.Year == 2015 ? 3 : 0)
        );
    }
}
