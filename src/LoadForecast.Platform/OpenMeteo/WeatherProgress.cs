using LoadForecast.Core;
using NodaTime;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>Days that have been fetched, both included.</summary>
public sealed record FetchedDays(DateOnly First, DateOnly Last);

/// <summary>What has been fetched for one place.</summary>
public sealed record PlaceProgress
{
    /// <summary>Its first and its latest forecast.</summary>
    public DateTime? FirstAt { get; init; }

    public DateTime? LastAt { get; init; }

    public FetchedDays? Records { get; init; }

    public FetchedDays? EarlierForecasts { get; init; }
}

/// <summary>How far a weather feed has come, so that it goes on there after a limit, a fault or a restart.</summary>
public sealed record WeatherProgress(IReadOnlyDictionary<string, PlaceProgress> Places)
{
    private static readonly StoredFormat Format = new("progress of a weather feed", "LFWP", 1);

    public static WeatherProgress Load(byte[]? bytes) =>
        bytes is null ? new(new Dictionary<string, PlaceProgress>()) : Format.ReadJson<WeatherProgress>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>A place that is renamed or moved starts afresh.</summary>
    public PlaceProgress Of(Place place) => Places.GetValueOrDefault($"{place}") ?? new();

    public WeatherProgress After(WeatherQuery query, DateTime now)
    {
        FetchedDays With(FetchedDays? before, DateInterval days) =>
            new(
                DateOnly.FromDayNumber(Math.Min(days.Start.ToDateOnly().DayNumber, before?.First.DayNumber ?? int.MaxValue)),
                DateOnly.FromDayNumber(Math.Max(days.End.ToDateOnly().DayNumber, before?.Last.DayNumber ?? 0))
            );

        Dictionary<string, PlaceProgress> places = new(Places);
        foreach (Place place in query.Places)
        {
            PlaceProgress had = Of(place);
            places[$"{place}"] = query.Api switch
            {
                WeatherApi.Forecast => had with { FirstAt = had.FirstAt ?? now, LastAt = now },
                WeatherApi.Archive => had with { Records = With(had.Records, query.Days) },
                _ => had with { EarlierForecasts = With(had.EarlierForecasts, query.Days) },
            };
        }

        return new WeatherProgress(places);
    }
}
