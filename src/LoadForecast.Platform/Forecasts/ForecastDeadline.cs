using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <summary>How long live forecasting waits for files that are still being imported.</summary>
public static class ForecastDeadline
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15);

    /// <summary>An import that has been open for less than this is taking its usual course.</summary>
    public static readonly TimeSpan UsualImport = TimeSpan.FromMinutes(2);

    /// <summary>Time to make the forecast, look at it and nominate.</summary>
    public static readonly TimeSpan BeforeGateClosure = TimeSpan.FromMinutes(30);

    /// <summary>When a daily forecast stops waiting. For one that is due close to gate closure, this comes before its time.</summary>
    public static DateTime Of(DateTime due, TimeOnly? gateClosure, DateTimeZone zone)
    {
        if (gateClosure is not { } time)
        {
            return due + LongestWait;
        }

        Instant gate = DailySchedule.NextAfter(
            Instant.FromDateTimeUtc(due) - Duration.Epsilon,
            LocalTime.FromTimeOnly(time),
            zone
        );
        return new[] { due + LongestWait, gate.ToDateTimeUtc() - BeforeGateClosure }.Min();
    }
}
