using System.Net;
using System.Text.Json;
using LoadForecast.Core.Meteorology;
using LoadForecast.Platform.Connections;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Http.Resilience;
using Microsoft.Extensions.Options;
using Polly;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>Asks Open-Meteo. Its addresses are the operator's, so they may be private ones.</summary>
public sealed class OpenMeteoClient(IOptions<WeatherSettings> settings, TimeProvider clock) : IDisposable
{
    public const string Credit = "Weather data by Open-Meteo.com";
    public const string Site = "https://open-meteo.com/";
    public const string Licence = "https://creativecommons.org/licenses/by/4.0/";

    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    // A limit is not tried again here. Whoever asked comes back when its period is over.
    private static readonly ResiliencePipeline<HttpResponseMessage> Retries = new ResiliencePipelineBuilder<HttpResponseMessage>()
        .AddRetry(new HttpRetryStrategyOptions { MaxRetryAttempts = 2, Delay = TimeSpan.FromSeconds(0.5) })
        .AddTimeout(TimeSpan.FromMinutes(1))
        .Build();

    private readonly HttpClient _http = new(
        new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),

            // The free service runs one request of an address at a time.
            MaxConnectionsPerServer = 1,
        }
    )
    {
        MaxResponseContentBufferSize = 128 << 20,
    };

    public void Dispose() => _http.Dispose();

    internal Task<WeatherAnswer[]> FetchAsync(WeatherQuery query, CancellationToken cancellation) =>
        GetAsync(
            settings.Value.UrlOf(query.Api),
            query.Api == WeatherApi.Archive ? "archive" : "forecast",
            new()
            {
                ["latitude"] = string.Join(',', query.Places.Select(place => $"{place.Latitude:0.0}")),
                ["longitude"] = string.Join(',', query.Places.Select(place => $"{place.Longitude:0.0}")),
                ["hourly"] = string.Join(',', query.Variables),
                ["start_date"] = $"{query.Asked.Start:R}",
                ["end_date"] = $"{query.Asked.End:R}",
                ["wind_speed_unit"] = "ms",

                // A named zone would get today's offset for the whole answer.
                ["timezone"] = "GMT",
                ["timeformat"] = "unixtime",
            },
            body => WeatherAnswer.Read(body, query),
            cancellation
        );

    internal Task<Town[]> SearchAsync(string name, CancellationToken cancellation) =>
        GetAsync<Town[]>(
            settings.Value.GeocodingUrl,
            "search",
            new() { ["name"] = name },
            body =>
                [
                    .. from found in body.Deserialize<Search>(SnakeCase)?.Results ?? []
                    where found.Timezone != ""
                    let label = string.Join(
                        ", ",
                        new[] { found.Name, found.Admin1, found.Country }.Where(part => part != "").Distinct()
                    )
                    select new Town(
                        found.Name,
                        label,
                        new Coordinates(found.Latitude, found.Longitude),
                        found.Timezone,
                        found.CountryCode
                    ),
                ],
            cancellation
        );

    private static string ReasonIn(string body)
    {
        try
        {
            return JsonSerializer.Deserialize<Refusal>(body, SnakeCase)?.Reason ?? "";
        }
        catch (JsonException)
        {
            // A proxy answers in HTML.
            return "";
        }
    }

    private async Task<T> GetAsync<T>(
        string address,
        string path,
        Dictionary<string, string?> query,
        Func<JsonElement, T> read,
        CancellationToken cancellation
    )
    {
        query["apikey"] = settings.Value.ApiKey is [_, ..] key ? key : null;
        var url = new Uri(QueryHelpers.AddQueryString($"{address.TrimEnd('/')}/v1/{path}", query));
        T? result = default;
        string reason = "";
        async ValueTask<HttpResponseMessage> TryAsync(CancellationToken token)
        {
            HttpResponseMessage answer = await _http.GetAsync(url, token);
            string body = await answer.Content.ReadAsStringAsync(token);
            try
            {
                (result, reason) = answer.IsSuccessStatusCode
                    ? (read(JsonSerializer.Deserialize<JsonElement>(body)), "")
                    : (default(T), ReasonIn(body));
            }
            catch (JsonException cause)
            {
                // The answer is streamed, so it can break off after its status.
                throw new HttpRequestException("Its answer was cut short or incomplete.", cause);
            }

            return answer.StatusCode == HttpStatusCode.TooManyRequests && LimitIn(reason) is { } limit ? throw limit : answer;
        }

        try
        {
            using HttpResponseMessage answer = await Retries.ExecuteAsync(TryAsync, cancellation);
            return answer.IsSuccessStatusCode ? result! : throw Refused((int)answer.StatusCode, reason);
        }
        catch (Exception fault) when (fault is HttpRequestException or Polly.Timeout.TimeoutRejectedException)
        {
            string cause = fault is HttpRequestException { InnerException: JsonException }
                ? fault.Message
                : "It could not be reached, or did not answer in time.";
            throw new ConnectionException($"The weather service failed. {cause} Try again later.");
        }
    }

    private CallLimitException? LimitIn(string reason) =>
        reason.Split(' ')[0] switch
        {
            "Minutely" => TimeSpan.FromMinutes(1),
            "Hourly" => TimeSpan.FromHours(1),
            "Daily" => TimeSpan.FromDays(1),
            _ => (TimeSpan?)null,
        }
            is { } period
            ? new CallLimitException(CallLimits.EndOf(period, clock.GetUtcNow().UtcDateTime))
            : null;

    private ConnectionException Refused(int status, string reason)
    {
        bool isLasting = status is < 500 and not 429;
        string said = reason == "" ? "." : $": {ConnectionFaults.Quoted(reason, settings.Value.ApiKey)}";
        string remedy = isLasting
            ? "Ask whoever runs LoadForecast to check the settings under Weather, and the key's plan."
            : "Try again later.";
        return new ConnectionException($"The weather service answered {status}{said} {remedy}", isLasting);
    }

    private sealed record Refusal(string? Reason);

    private sealed record Search(Found[]? Results);

    // The service leaves out whatever is empty or zero.
    private sealed record Found(
        string Name = "",
        double Latitude = 0,
        double Longitude = 0,
        string Timezone = "",
        string CountryCode = "",
        string Country = "",
        string Admin1 = ""
    );
}
