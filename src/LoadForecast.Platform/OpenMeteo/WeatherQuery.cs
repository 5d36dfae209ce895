using NodaTime;

namespace LoadForecast.Platform.OpenMeteo;

public enum WeatherApi
{
    /// <summary>The newest forecast, and the latest days as they turned out.</summary>
    Forecast,
    Archive,

    /// <summary>What was forecast on earlier days.</summary>
    PreviousRuns,
}

/// <summary>One request for the hourly weather of some places.</summary>
/// <param name="Days">In UTC. For earlier forecasts, they are the local days of their issue.</param>
public sealed record WeatherQuery(WeatherApi Api, IReadOnlyList<Place> Places, DateInterval Days)
{
    public const int OldestRunDays = 7;

    /// <summary>
    /// In the order of <see cref="Core.Meteorology.WeatherMeasure"/>. The service's plain radiation is the mean of the hour before its stamp,
    /// so it would lag the sun, or if it were moved would tell of an hour still to come.
    /// </summary>
    public static IReadOnlyList<string> Measures { get; } =
    ["temperature_2m", "relative_humidity_2m", "wind_speed_10m", "shortwave_radiation_instant", "cloud_cover"];

    public IReadOnlyList<string> Variables =>
        Api == WeatherApi.PreviousRuns
            ? [.. from days in Enumerable.Range(1, OldestRunDays) from measure in Measures select OfRun(measure, days)]
            : Measures;

    /// <summary>The days in UTC that the answer must have.</summary>
    public DateInterval Asked =>
        Api == WeatherApi.PreviousRuns ? new(Days.Start.PlusDays(-1), Days.End.PlusDays(OldestRunDays + 1)) : Days;

    /// <summary>What it counts as towards the service's limits.</summary>
    public double Calls => Places.Count * Math.Max(1, Variables.Count / 10.0 * Math.Max(1, Asked.Length / 14.0));

    public static string OfRun(string measure, int daysBefore) => $"{measure}_previous_day{daysBefore}";

    /// <summary>With as many of its first places as count as no more than so many calls.</summary>
    public WeatherQuery Within(double calls) =>
        this with
        {
            Places = [.. Places.Take(Math.Max(1, (int)(calls * Places.Count / Calls)))],
        };
}
