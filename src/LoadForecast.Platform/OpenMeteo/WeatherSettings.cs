using LoadForecast.Core;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>Where the operator's Open-Meteo is. A part of it that has no address is never asked.</summary>
public sealed class WeatherSettings
{
    public const string NotSet =
        "No weather service has been set up. Ask whoever runs LoadForecast to set Weather:ForecastUrl, or upload weather files.";

    public string ForecastUrl { get; set; } = "";

    public string ArchiveUrl { get; set; } = "";

    public string PreviousRunsUrl { get; set; } = "";

    public string GeocodingUrl { get; set; } = "";

    public string ApiKey { get; set; } = "";

    /// <summary>The defaults are the limits of the free service. 0 means no limit.</summary>
    public int CallsPerMinute { get; set; } = 600;

    public int CallsPerHour { get; set; } = 5000;

    public int CallsPerDay { get; set; } = 10_000;

    public bool IsSet() => ForecastUrl != "";

    public string UrlOf(WeatherApi api) =>
        api switch
        {
            WeatherApi.Forecast => ForecastUrl,
            WeatherApi.Archive => ArchiveUrl,
            _ => PreviousRunsUrl,
        };

    public void RequireSet()
    {
        if (!IsSet())
        {
            throw new InputException(NotSet);
        }
    }

    public bool IsValid() =>
        new[] { CallsPerMinute, CallsPerHour, CallsPerDay }.All(limit => limit is 0 or >= CallLimits.LowestLimit)
        && new[] { ForecastUrl, ArchiveUrl, PreviousRunsUrl, GeocodingUrl }.All(address =>
            address == ""
            || (Uri.TryCreate(address, UriKind.Absolute, out Uri? url) && url is { Scheme: "http" or "https", Query: "" })
        );
}
