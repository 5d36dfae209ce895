using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.Extensions.Caching.Memory;
using NodaTime;

namespace LoadForecast.Platform.Meteorology;

public sealed record WeatherView(
    TimeGrid Grid,
    DateTimeZone Zone,
    IReadOnlyList<LocationSummary> Locations,
    IReadOnlyList<MissingWeather> Missing
);

/// <summary>What the pages show of a portfolio's weather.</summary>
public sealed class WeatherStore(Database database, TimeProvider clock) : IDisposable
{
    private const int MostGapsListed = 10;

    // Putting years of weather on the grid takes longer than a page may, so the last few portfolios' is kept for a while.
    private static readonly MemoryCacheEntryOptions Kept = new() { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(10) };
    private readonly MemoryCache _recent = new(new MemoryCacheOptions { SizeLimit = 8, CompactionPercentage = 0.5 });

    public async Task<WeatherView> GetAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        DateTimeZone zone = await db.ZoneAsync(portfolioId, cancellation);
        if (await db.LatestVersionAsync(portfolioId, cancellation) is not { } data)
        {
            return new WeatherView(new TimeGrid(60), zone, [], []);
        }

        WeatherArchive weather = await ArchiveAsync(db, data, cancellation);
        TimeGrid grid = data.WeatherGrid();
        Meter[] meters = weather.Locations is [] ? [] : await db.MetersToLocateAsync(data, cancellation);
        var locator = new MeterLocator(weather, meters);
        ILookup<LocationWeather?, Meter> members = meters.ToLookup(locator.Of);
        LocationSummary[] locations =
        [
            .. weather.Locations.Select(place => LocationSummary.Of(place, members[place].Count(), grid)),
        ];
        (int first, int end) = WeatherGaps.SpanThatCounts(weather, grid, zone, data.FirstDay, data.LastDay);
        return new WeatherView(
            grid,
            zone,
            locations,
            [
                .. MissingWeather.InForecasts(locations, grid, zone, Instant.FromDateTimeOffset(clock.GetUtcNow())),
                .. MissingWeather.ForMeters(weather, locator, meters),
                .. WeatherGaps
                    .Sentences(weather, grid, zone, first, end)
                    .Take(MostGapsListed)
                    .Select(gaps => new MissingWeather(MissingKind.Records, gaps, WeatherGaps.Remedy)),
            ]
        );
    }

    public void Dispose() => _recent.Dispose();

    /// <summary>A meter's location, if it is known, and the weather that it gets.</summary>
    internal async Task<(LocationWeather? Location, ISiteWeather Weather)> OfMeterAsync(
        PlatformDb db,
        DataVersion data,
        Meter meter,
        CancellationToken cancellation
    )
    {
        WeatherArchive weather = await ArchiveAsync(db, data, cancellation);

        // Only a search by coordinates needs the other meters.
        Meter[] others = Coordinates.In(meter.Attributes) is null ? [] : await db.MetersToLocateAsync(data, cancellation);
        LocationWeather? location = new MeterLocator(weather, others).Of(meter);
        return (location, location ?? weather.Overall);
    }

    // The version was read through the tenant's filter, and what it holds never changes.
    private async Task<WeatherArchive> ArchiveAsync(PlatformDb db, DataVersion data, CancellationToken cancellation) =>
        _recent.TryGetValue(data.PortfolioId, out (Guid VersionId, WeatherArchive Weather) kept) && kept.VersionId == data.Id
            ? kept.Weather
            : _recent.Set(data.PortfolioId, (data.Id, Weather: await db.ReadWeatherAsync(data, cancellation)), Kept).Weather;
}
