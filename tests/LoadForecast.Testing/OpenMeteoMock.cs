using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Testing;

/// <summary>Open-Meteo as its source and its documentation describe it, traps included. All of its weather is made up.</summary>
public sealed partial class OpenMeteoMock : IDisposable
{
    public const string Key = "synthetic-key";

    /// <summary>A forecast is too warm by this much for each day since its run began, so a value tells which run it is from.</summary>
    public const double ErrorPerDay = 0.3;

    private const int HorizonDays = 12;

    private static readonly object[] Towns =
    [
        new
        {
            name = "London",
            latitude = 42.98339,
            longitude = -81.23304,
            timezone = "America/Toronto",
            country_code = "CA",
            country = "Canada",
            admin1 = "Ontario",
        },
        new
        {
            name = "London",
            latitude = 51.50853,
            longitude = -0.12574,
            timezone = "Europe/London",
            country_code = "GB",
            country = "United Kingdom",
            admin1 = "England",
        },
        new
        {
            name = "Leeds",
            latitude = 53.79648,
            longitude = -1.54785,
            timezone = "Europe/London",
            country_code = "GB",
            country = "United Kingdom",
            admin1 = "England",
        },
        new
        {
            name = "Greenwich",
            latitude = 51.47785,
            timezone = "Europe/London",
            country_code = "GB",
            country = "United Kingdom",
        },
    ];

    private readonly LoopbackHttp _server;
    private readonly TimeProvider _clock;
    private readonly List<(Instant At, double Calls)> _counted = [];

    public OpenMeteoMock(TimeProvider clock) => (_clock, _server) = (clock, new LoopbackHttp(Answer));

    /// <summary>The section Weather of the settings.</summary>
    public Dictionary<string, string> Settings =>
        new()
        {
            ["ForecastUrl"] = $"{_server.Url}/api",
            ["ArchiveUrl"] = $"{_server.Url}/archive-api",
            ["PreviousRunsUrl"] = $"{_server.Url}/previous-runs-api",
            ["GeocodingUrl"] = $"{_server.Url}/geocoding-api",
            ["ApiKey"] = Key,
        };

    public HttpCall[] Calls => _server.Calls;

    /// <summary>By latitude and time.</summary>
    public Func<double, Instant, double> Celsius { get; set; } =
        (latitude, time) => 60 - Math.Abs(latitude) - (4 * double.CosPi(2 * time.ToUnixTimeSeconds() / 86400.0));

    public int CallsPerMinute { get; set; } = 600;

    /// <summary>How many requests it has refused for a limit.</summary>
    public int Limited { get; private set; }

    public bool HasHistoryPlan { get; set; } = true;

    public bool IsDown { get; set; }

    /// <summary>Each spoils one answer.</summary>
    public ConcurrentQueue<Func<HttpReply, HttpReply>> Faults { get; } = [];

    private Instant Now => Instant.FromDateTimeOffset(_clock.GetUtcNow());

    /// <summary>It peaks at noon in UTC.</summary>
    public static double Sunshine(Instant time) => Math.Max(0, -600 * double.CosPi(2 * time.ToUnixTimeSeconds() / 86400.0));

    public void Dispose() => _server.Dispose();

    private static HttpReply Error(int status, string reason) =>
        new(status, JsonSerializer.Serialize(new { reason, error = true }));

    private static double[] Numbers(string? list) =>
        [
            .. (list ?? "")
                .Split(',', StringSplitOptions.RemoveEmptyEntries)
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];

    [GeneratedRegex(
        "^(temperature_2m|relative_humidity_2m|wind_speed_10m|shortwave_radiation|shortwave_radiation_instant|cloud_cover)(?:_previous_day([1-7]))?$"
    )]
    private static partial Regex Variable();

    private HttpReply Answer(HttpCall call)
    {
        string path = call.Url.AbsolutePath;
        HttpReply reply = (call.Headers["X-Api-Key"] ?? call.Query["apikey"]) switch
        {
            _ when IsDown => Error(503, "The server is overloaded"),
            null => Error(401, "A key is needed"),
            not Key and var wrong => Error(400, $"The key {wrong} is not known"),
            _ when path == "/geocoding-api/v1/search" => Search(call.Query["name"]!),
            _ when path is not ("/api/v1/forecast" or "/archive-api/v1/archive" or "/previous-runs-api/v1/forecast") => Error(
                404,
                "No such path"
            ),
            _ when !HasHistoryPlan && path != "/api/v1/forecast" => Error(403, "The plan lacks this API"),
            _ when _counted
                    .Where(each => each.At.ToUnixTimeSeconds() / 60 == Now.ToUnixTimeSeconds() / 60)
                    .Sum(each => each.Calls) >= CallsPerMinute => Error(429, "Minutely limit used up"),
            _ => Weather(call, path.Split('/')[1]),
        };
        Limited += reply.Status == 429 ? 1 : 0;
        return Faults.TryDequeue(out var spoil) ? spoil(reply) : reply;
    }

    private static HttpReply Search(string name) =>
        new(
            200,
            Towns
                .Where(town =>
                    JsonSerializer
                        .SerializeToElement(town)
                        .GetProperty("name")
                        .GetString()!
                        .StartsWith(name.Split(',')[0], StringComparison.OrdinalIgnoreCase)
                )
                .ToArray()
                is [_, ..] results
                ? JsonSerializer.Serialize(new { results, generationtime_ms = 0.1 })
                : """{"generationtime_ms":0.1}"""
        );

    private HttpReply Weather(HttpCall call, string api)
    {
        (double[] north, double[] east, string[] names) = (
            Numbers(call.Query["latitude"]),
            Numbers(call.Query["longitude"]),
            call.Query["hourly"]!.Split(',')
        );
        (LocalDate today, LocalDate first, LocalDate last) = (
            Now.InUtc().Date,
            LocalDatePattern.Iso.Parse(call.Query["start_date"]!).Value,
            LocalDatePattern.Iso.Parse(call.Query["end_date"]!).Value
        );
        (LocalDate earliest, LocalDate latest) = api switch
        {
            "api" => (today.PlusDays(-93), today.PlusDays(15)),
            "archive-api" => (new LocalDate(1940, 1, 1), today),
            _ => (new LocalDate(2016, 1, 1), today.PlusDays(15)),
        };
        if (north.Length != east.Length || first > last || first < earliest || last > latest || !names.All(Variable().IsMatch))
        {
            _counted.Add((Now, 1));
            return Error(400, $"A parameter is wrong. Dates must lie from {earliest:R} to {latest:R}");
        }

        int days = Period.DaysBetween(first, last) + 1;
        _counted.Add((Now, north.Length * Math.Max(1, names.Length / 10.0 * Math.Max(1, days / 14.0))));
        Offset offset = DateTimeZoneProviders.Tzdb[call.Query["timezone"] ?? "GMT"].GetUtcOffset(Now);
        Instant[] times =
        [
            .. Enumerable
                .Range(0, 24 * days)
                .Select(hour => first.AtMidnight().WithOffset(offset).ToInstant() + Duration.FromHours(hour)),
        ];
        Dictionary<string, object> Entry(double latitude, int index)
        {
            Dictionary<string, object> hourly = names.ToDictionary(
                name => name,
                object (name) => Array.ConvertAll(times, time => Value(call, api, name, latitude, time))
            );
            hourly["time"] = Array.ConvertAll(times, time =>
                call.Query["timeformat"] == "unixtime"
                    ? (object)time.ToUnixTimeSeconds()
                    : $"{time.WithOffset(offset):uuuu-MM-dd'T'HH:mm}"
            );
            Dictionary<string, object> entry = new()
            {
                ["latitude"] = Math.Round(4 * latitude) / 4,
                ["longitude"] = Math.Round(4 * east[index]) / 4,
                ["utc_offset_seconds"] = offset.Seconds,
                ["location_id"] = index,
                ["hourly_units"] = names.ToDictionary(
                    name => name,
                    name => ((double?[])hourly[name]).All(value => value is null) ? "undefined" : "unit"
                ),
                ["hourly"] = hourly,
            };
            entry.Remove(index == 0 ? "location_id" : "");
            return entry;
        }

        return new(
            200,
            north.Length == 1 ? JsonSerializer.Serialize(Entry(north[0], 0)) : JsonSerializer.Serialize(north.Select(Entry))
        );
    }

    private double? Value(HttpCall call, string api, string name, double latitude, Instant time)
    {
        GroupCollection parts = Variable().Match(name).Groups;
        (string measure, int daysBefore) = (parts[1].Value, parts[2].Success ? parts[2].Value[0] - '0' : 0);
        Instant newestRun = Instant.FromUnixTimeSeconds((Now - Duration.FromHours(5)).ToUnixTimeSeconds() / 21600 * 21600);
        bool isMissing =
            time > newestRun + Duration.FromDays(daysBefore > 0 ? daysBefore : HorizonDays) + Duration.FromHours(5)
            || (call.Query["models"] == "era5" && time > Now - Duration.FromDays(5))
            || (
                api == "previous-runs-api"
                && time < (measure == "temperature_2m" ? Instant.FromUtc(2021, 3, 23, 0, 0) : Instant.FromUtc(2024, 1, 1, 0, 0))
            );
        double lead =
            daysBefore > 0 ? daysBefore
            : time > Now ? (time - newestRun).TotalDays
            : 0;
        return isMissing
            ? null
            : measure switch
            {
                "temperature_2m" => Math.Round(Celsius(latitude, time) + (ErrorPerDay * lead), 1),
                "relative_humidity_2m" => 80,
                "wind_speed_10m" => call.Query["wind_speed_unit"] == "ms" ? 5 : 18,
                "shortwave_radiation" => Math.Round(Sunshine(time - Duration.FromMinutes(30)), 1),
                "shortwave_radiation_instant" => Math.Round(Sunshine(time), 1),
                _ => 40,
            };
    }
}
