using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Meteorology;

/// <summary>Finds each meter's location: the one that its attribute names, or else the nearest by coordinates.</summary>
public sealed class MeterLocator
{
    public const string Attribute = "location";

    private readonly Dictionary<string, LocationWeather> _byName;
    private readonly (LocationWeather Location, Coordinates At)[] _placed;

    /// <param name="meters">A location whose weather has no coordinates is taken to lie amid the meters that name it.</param>
    public MeterLocator(WeatherArchive weather, IEnumerable<Meter> meters)
    {
        _byName = weather.Locations.ToDictionary(location => location.Name, StringComparer.OrdinalIgnoreCase);
        ILookup<LocationWeather?, Coordinates?> members = meters.ToLookup(Named, meter => Coordinates.In(meter.Attributes));
        _placed =
        [
            .. from location in weather.Locations
            let at = location.Coordinates ?? Coordinates.Amid(members[location])
            where at is not null
            select (location, at.Value),
        ];
    }

    /// <summary>Null if nothing tells which of several it is. Such a meter gets the mean of all locations.</summary>
    public LocationWeather? Of(Meter meter) =>
        _byName.Count == 1 ? _byName.Values.Single()
        : Named(meter) is { } named ? named
        : _placed.Length > 0 && Coordinates.In(meter.Attributes) is { } at
            ? _placed.MinBy(place => at.KilometresTo(place.At)).Location
        : null;

    /// <summary>Tells of the meters that get the mean of all locations, or is null if there are none.</summary>
    public string? Warning(IEnumerable<Meter> meters) =>
        _byName.Count > 1 && meters.Where(meter => Of(meter) is null).ToArray() is [var example, ..] unplaced
            ? $"The mean of all {_byName.Count} weather locations stands in for {Wording.Count(unplaced.Length, "meter")}, such as {InputException.Quote(example.Id)}. "
                + (
                    example.Attributes.GetValueOrDefault(Attribute) is { } name
                        ? $"The weather has no location {InputException.Quote(name)}. Add its weather, or correct the name."
                        : "Give the meters the attribute location, or give them and the weather a latitude and longitude."
                )
            : null;

    private LocationWeather? Named(Meter meter) =>
        meter.Attributes.GetValueOrDefault(Attribute) is { } name ? _byName.GetValueOrDefault(name.Trim()) : null;
}
