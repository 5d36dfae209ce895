using System.Text.Json;
using LoadForecast.Core.Meteorology;
using NodaTime;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>One place's hours, as the service gave them, and the records and forecasts that they make.</summary>
internal sealed class WeatherAnswer(Place place, Dictionary<string, double?[]> hourly)
{
    // A run is published up to this long after its start, and the service dates it by its start.
    // So before a gate at 10:00, _previous_day1 serves tomorrow only until 02:00, and _previous_day2 after that.
    private const int HoursToPublish = 6;

    /// <summary>One place comes as an object and several as an array. They go by position, since the coordinates are moved to a grid.</summary>
    public static WeatherAnswer[] Read(JsonElement body, WeatherQuery query)
    {
        Entry[] entries =
            body.ValueKind == JsonValueKind.Array
                ? body.Deserialize<Entry[]>(JsonSerializerOptions.Web)!
                : [body.Deserialize<Entry>(JsonSerializerOptions.Web)!];
        bool IsWhole(Entry entry) =>
            entry.Hourly?.GetValueOrDefault("time") is { } times
            && query.Variables.All(name => entry.Hourly.GetValueOrDefault(name)?.Length == times.Length);
        return entries.Length == query.Places.Count && entries.All(IsWhole)
            ? [.. query.Places.Zip(entries, (own, entry) => new WeatherAnswer(own, entry.Hourly!))]
            : throw new JsonException("The answer lacks a place or a variable.");
    }

    /// <summary>Later hours are forecasts, even in the archive.</summary>
    public IEnumerable<WeatherRecord> Records(Instant now) => Rows(time => time <= now, (name, _) => name);

    /// <summary>From the hour that is going on, so that it joins the records.</summary>
    public IEnumerable<WeatherRecord> Forecast(Instant now) =>
        Rows(time => time > now - Duration.FromHours(1), (name, _) => name).Select(row => row with { IssuedAt = now });

    /// <summary>The forecast that could have been fetched at an earlier time: for each hour, the newest run that was surely out by then.</summary>
    public IEnumerable<WeatherRecord> ForecastAsOf(Instant issuedAt)
    {
        int DaysBefore(Instant time) =>
            (int)Math.Ceiling(((time - issuedAt).TotalHours + HoursToPublish) / NodaConstants.HoursPerDay);
        return Rows(
                time => time > issuedAt - Duration.FromHours(1) && DaysBefore(time) <= WeatherQuery.OldestRunDays,
                (name, time) => WeatherQuery.OfRun(name, DaysBefore(time))
            )
            .Select(row => row with { IssuedAt = issuedAt });
    }

    private IEnumerable<WeatherRecord> Rows(Func<Instant, bool> isWanted, Func<string, Instant, string> variableOf) =>
        from hour in hourly["time"].Index()
        let time = Instant.FromUnixTimeSeconds((long)hour.Item!.Value)
        where isWanted(time)
        let row = new WeatherRecord(time, float.NaN) { Location = place.Name, Coordinates = place.At }.With(measure =>
            (float?)hourly[variableOf(WeatherQuery.Measures[(int)measure], time)][hour.Index] ?? float.NaN
        )
        where Weather.Measures.Any(measure => !float.IsNaN(row[measure]))
        select row;

    private sealed record Entry(Dictionary<string, double?[]>? Hourly);
}
