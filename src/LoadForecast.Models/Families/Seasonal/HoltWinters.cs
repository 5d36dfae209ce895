using LoadForecast.Core.Readings;

namespace LoadForecast.Models.Families.Seasonal;

/// <summary>How fast each part follows the data, and how much of an error is left after a step.</summary>
/// <param name="Additive">Whether the seasons add to the level, as load near or below zero needs, rather than multiply it.</param>
internal readonly record struct Smoothing(
    double Level,
    double Trend,
    double Daily,
    double Weekly,
    double Persistence,
    bool Additive
);

/// <summary>Taylor's double seasonal Holt-Winters method, with his adjustment for errors that carry over.</summary>
/// <param name="state">The level, the trend, the last error, the place in the week, the daily indexes and the weekly ones.</param>
internal sealed class HoltWinters(Smoothing rates, int day, double[] state) : ISeasonalFilter
{
    private const int Level = 0;
    private const int Trend = 1;
    private const int Error = 2;
    private const int Place = 3;
    private const int Indexes = 4;

    // A product cannot recover from zero.
    private const double Smallest = 0.01;

    public double[] State => state;

    private int Week => state.Length - Indexes - day;

    /// <summary>Starts level, with the seasons of the series' first two weeks.</summary>
    public static HoltWinters Start(Smoothing rates, int day, double[] series)
    {
        var all = default(RunningMean);
        var daily = new RunningMean[day];
        var weekly = new RunningMean[7 * day];
        foreach ((int i, double value) in series.Take(2 * weekly.Length).Index())
        {
            double usable = rates.Additive ? value : Math.Max(value, Smallest);
            all.Add(usable);
            daily[i % day].Add(usable);
            weekly[i % weekly.Length].Add(usable);
        }

        double Index(RunningMean part, RunningMean whole) =>
            part.Count == 0 ? (rates.Additive ? 0 : 1) : Without(rates, part.Value, whole.Value);
        return new HoltWinters(
            rates,
            day,
            [
                all.Count > 0 ? all.Value : 1,
                0,
                0,
                0,
                .. daily.Select(slot => Index(slot, all)),
                .. weekly.Select((slot, i) => Index(slot, daily[i % day])),
            ]
        );
    }

    public double Step(double value)
    {
        int place = (int)state[Place];
        ref double daily = ref state[Indexes + (place % day)];
        ref double weekly = ref state[Indexes + day + place];
        double expected = rates.Additive ? state[Level] + state[Trend] : Math.Max(state[Level] + state[Trend], Smallest);
        double plain = With(expected, With(daily, weekly));
        double carried = rates.Persistence * state[Error];
        state[Place] = (place + 1) % Week;
        if (double.IsNaN(value))
        {
            state[Level] = expected;
            state[Error] = carried;
            return plain + carried;
        }

        state[Error] = value - plain;
        value = rates.Additive ? value : Math.Max(value, Smallest);
        double level = double.Lerp(expected, Without(rates, value, With(daily, weekly)), rates.Level);
        (state[Level], state[Trend]) = (level, double.Lerp(state[Trend], level - state[Level], rates.Trend));
        (daily, weekly) = (
            double.Lerp(daily, Without(rates, value, With(level, weekly)), rates.Daily),
            double.Lerp(weekly, Without(rates, value, With(level, daily)), rates.Weekly)
        );
        return plain + carried;
    }

    private static double Without(Smoothing rates, double value, double part) => rates.Additive ? value - part : value / part;

    private double With(double value, double part) => rates.Additive ? value + part : value * part;
}
