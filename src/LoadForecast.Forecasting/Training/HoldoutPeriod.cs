using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Training;

/// <summary>The latest whole days before the cut-off. Intervals, blends and rates are all judged on these.</summary>
public readonly record struct HoldoutPeriod(int First, int End)
{
    private const int AmpleReadings = 200_000;
    private const int AmpleDays = 28;
    private const int MostDays = 364;

    /// <summary>
    /// The last fifth of the data, or less if that is ample. Few series need many days, up to every season, and many series need few.
    /// </summary>
    /// <param name="known">From the first reading of any meter to the last.</param>
    public static HoldoutPeriod Choose(StepRange known, int meters, LocalCalendar calendar, ForecastSpec spec)
    {
        (int first, int end) = known;
        int ample = Math.Clamp(
            AmpleReadings / meters / calendar.StepsPerDay,
            AmpleDays,
            spec.Horizon.IsInDays ? MostDays : AmpleDays
        );
        int days = Math.Min((end - first) / calendar.StepsPerDay / 5, ample);
        return new HoldoutPeriod(calendar.StartOf(calendar[end].Date.PlusDays(-days)), calendar[end].DayStart);
    }
}
