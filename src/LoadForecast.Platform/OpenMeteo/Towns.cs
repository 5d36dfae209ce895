using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using Microsoft.Extensions.Options;
using NodaTime.TimeZones;

namespace LoadForecast.Platform.OpenMeteo;

/// <param name="Label">Its name with its region and country.</param>
public sealed record Town(string Name, string Label, Coordinates At, string TimeZone, string CountryCode)
{
    public Place AsPlace() => new Place(Name, At.Latitude, At.Longitude) { Found = Label }.Rounded();
}

/// <summary>Finds places by name. Without a geocoding service it knows only the cities that name a time zone.</summary>
public sealed class Towns(OpenMeteoClient client, IOptions<WeatherSettings> settings)
{
    private const int LongestName = 100;

    /// <summary>The best match first. It refuses if there is none.</summary>
    /// <param name="name">A region or a country may follow a comma.</param>
    public async Task<IReadOnlyList<Town>> FindAsync(string name, CancellationToken cancellation)
    {
        name = Typed.Name(name, "the place", LongestName);
        bool hasService = settings.Value.GeocodingUrl != "";
        IReadOnlyList<Town> found = hasService && !name.Contains('/') ? await client.SearchAsync(name, cancellation) : [];
        return (found is [] ? ZoneCities(name) : found) is [_, ..] towns
            ? towns
            : throw new InputException(
                $"No place named {InputException.Quote(name)} was found. "
                    + (
                        hasService
                            ? "Check its spelling, or name a larger town nearby."
                            : "This installation knows only the cities that name a time zone, such as London or Sydney."
                    )
            );
    }

    /// <summary>Gives each place its rounded coordinates. Of several towns of one name, one in the time zone comes first.</summary>
    public async Task<Place[]> LocateAsync(IReadOnlyList<Place> places, string? timeZone, CancellationToken cancellation)
    {
        if (places.Count is 0 or > Place.Most)
        {
            throw new InputException(
                $"Weather is fetched for 1 to {Place.Most} places. Name a town, or give a latitude and longitude."
            );
        }

        List<Place> located = [];
        foreach (Place place in places)
        {
            if (place is not { Latitude: null, Longitude: null })
            {
                located.Add(place.Rounded());
                continue;
            }

            IReadOnlyList<Town> towns = await FindAsync(place.Name, cancellation);
            Town town = towns.FirstOrDefault(each => each.TimeZone == timeZone) ?? towns[0];

            // The name stays as it was typed, because the meters' attribute location must match it.
            located.Add((town with { Name = place.Name.Split(',')[0] }).AsPlace());
        }

        return
            located.CountBy(place => place.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key
                is { } twice
            ? throw new InputException(
                $"Two places are named {InputException.Quote(twice)}. Give each a name of its own, followed by its latitude and longitude."
            )
            : [.. located];
    }

    private static Town[] ZoneCities(string name)
    {
        string city = name.Split(',')[0].Trim().Replace(' ', '_');
        return
        [
            .. from zone in TzdbDateTimeZoneSource.Default.ZoneLocations!
            where $"/{zone.ZoneId}".EndsWith($"/{city}", StringComparison.OrdinalIgnoreCase)
            let own = zone.ZoneId.Split('/')[^1].Replace('_', ' ')
            select new Town(
                own,
                $"{own}, {zone.CountryName}",
                new Coordinates(zone.Latitude, zone.Longitude),
                zone.ZoneId,
                zone.CountryCode
            ),
        ];
    }
}
