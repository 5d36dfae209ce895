using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>All the weather that a meter or a total has: its records, and each forecast as it was issued.</summary>
public interface ISiteWeather
{
    /// <summary>As the weather files give them, if they do.</summary>
    Coordinates? Coordinates { get; }

    Weather Recorded { get; }

    /// <summary>The step before which <see cref="Recorded"/> owes nothing to records from after this time.</summary>
    int RecordedUntil(WeatherMeasure measure, Instant time);

    /// <summary>For each step of a span, the value of the newest forecast issued by this time that has one, less its bias.</summary>
    Series Forecast(WeatherMeasure measure, Instant time, int first, int end);

    /// <summary>When the newest forecast by this time that reaches into a span was issued, if any does.</summary>
    Instant? NewestIssue(Instant time, int first, int end);
}
