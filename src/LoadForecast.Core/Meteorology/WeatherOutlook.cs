using NodaTime;

namespace LoadForecast.Core.Meteorology;

public sealed record WeatherForecast(Instant IssuedAt, IReadOnlyList<WeatherRecord> Records);

/// <summary>The weather as it is known at one time: what was recorded, and after that the newest forecast that reaches so far.</summary>
/// <param name="ForecastIssuedAt">Of the newest forecast that reaches the origin, if it is used.</param>
public sealed record WeatherOutlook(IReadOnlyList<WeatherRecord> Records, Instant? ForecastIssuedAt)
{
    public static WeatherOutlook For(
        Instant origin,
        Instant now,
        IEnumerable<WeatherRecord> recorded,
        IEnumerable<WeatherForecast> forecasts
    )
    {
        // Before the origin, records of later times can only be expectations. After it, they would give the answer away.
        List<WeatherRecord> records = [.. recorded.Where(record => now <= origin || record.Time < origin)];
        Instant recordedUntil = records.Count > 0 ? records.Max(record => record.Time) : Instant.MinValue;
        List<(Instant First, Instant Last)> covered = [(Instant.MinValue, recordedUntil)];
        Instant? used = null;
        foreach (
            WeatherForecast forecast in forecasts
                .Where(forecast => forecast.IssuedAt <= origin)
                .OrderByDescending(forecast => forecast.IssuedAt)
        )
        {
            WeatherRecord[] added =
            [
                .. forecast.Records.Where(record =>
                    !covered.Exists(span => record.Time >= span.First && record.Time <= span.Last)
                ),
            ];
            if (added.Length > 0)
            {
                records.AddRange(added);
                covered.Add((forecast.Records.Min(record => record.Time), forecast.Records.Max(record => record.Time)));
                used ??= added.Any(record => record.Time >= origin) ? forecast.IssuedAt : null;
            }
        }

        return new WeatherOutlook(records, used);
    }
}
