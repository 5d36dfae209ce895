using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>The measures that some weather has, and the time that it covers.</summary>
/// <param name="Until">The end of its last interval.</param>
public sealed record WeatherExtent(IReadOnlyList<WeatherMeasure> Measures, Instant From, Instant Until)
{
    /// <summary>Null if it has no value.</summary>
    public static WeatherExtent? Of(Weather weather, TimeGrid grid) =>
        weather.Present.ToArray() is [_, ..] measures
            ? new WeatherExtent(
                measures,
                grid.StartOf(measures.Min(measure => weather[measure].First)),
                grid.StartOf(measures.Max(measure => weather[measure].End))
            )
            : null;
}

/// <summary>What a location has.</summary>
/// <param name="Meters">How many take their weather from it.</param>
/// <param name="Forecast">The newest issue, with what earlier ones add to it.</param>
public sealed record LocationSummary(LocationWeather Location, int Meters, Weather Forecast)
{
    public Instant? NewestIssue => Location.Issues is [var newest, ..] ? newest.IssuedAt : null;

    public static LocationSummary Of(LocationWeather location, int meters, TimeGrid grid)
    {
        if (location.Issues is not [var newest, ..])
        {
            return new(location, meters, default);
        }

        int first = grid.StepAt(WeatherExtent.Of(newest.Values, grid)?.From ?? newest.IssuedAt);
        first = Math.Min(first, grid.StepAt(newest.IssuedAt));
        return new(location, meters, Weather.Of(measure => location.AsIssued(measure, newest.IssuedAt, first, int.MaxValue)));
    }
}
