using System.Collections.Concurrent;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>
/// Takes out of a weather forecast the error that the forecasts of the weeks before it made at the same lead and time of day.
/// Only records that were there when it was issued count.
/// </summary>
internal sealed class ForecastBias(LocationWeather location, TimeGrid grid)
{
    private const int MemoryDays = 42,
        FewestDays = 7;

    // A mean error of under this many standard errors is taken for chance.
    private const double ChanceErrors = 2;

    private readonly ConcurrentDictionary<(WeatherIssue, WeatherMeasure), Series> _corrected = [];

    public Series Corrected(WeatherIssue issue, WeatherMeasure measure) =>
        _corrected.GetOrAdd((issue, measure), _ => Correct(issue, measure));

    private Series Correct(WeatherIssue issue, WeatherMeasure measure)
    {
        Series recorded = location.Recorded[measure].Before(location.RecordedUntil(measure, issue.IssuedAt));
        (int Back, Series Values)[] earlier =
        [
            .. from days in Enumerable.Range(1, MemoryDays)
            let time = issue.IssuedAt - Duration.FromDays(days)
            let then = location.Issues.FirstOrDefault(other => other.IssuedAt <= time + Duration.FromHours(3))
            where then is not null && time - then.IssuedAt < Duration.FromHours(21)
            select (days * grid.StepsPerDay, then.Values[measure]),
        ];
        int issued = grid.StepAt(issue.IssuedAt);
        return issue
            .Values[measure]
            .Map(
                (step, value) =>
                {
                    (RunningMean error, RunningMean squared) = (default, default);
                    foreach ((int back, Series values) in earlier)
                    {
                        double missed = values[step - back] - recorded[step - back];
                        error.Add(missed);
                        squared.Add(missed * missed);
                    }

                    return BiasOf(error, squared, leadDays: Math.Max(step - issued, 0) / grid.StepsPerDay) is var bias and not 0
                        ? measure.Possible(value - bias)
                        : value;
                }
            );
    }

    private static float BiasOf(RunningMean error, RunningMean squared, int leadDays)
    {
        if (error.Count < FewestDays || error.Value == 0)
        {
            return 0;
        }

        // One spell of weather spoils several days' forecasts, and more of them at a long lead.
        double mean = error.Value,
            independent = error.Count / (2 + (leadDays / 2.0)),
            variance = (squared.Value - (mean * mean)) / independent;
        return (float)(mean * Math.Clamp(1 - (ChanceErrors * ChanceErrors * variance / (mean * mean)), 0, 1));
    }
}
