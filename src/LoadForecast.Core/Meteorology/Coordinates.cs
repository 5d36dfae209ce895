using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Core.Meteorology;

/// <summary>In degrees north and east.</summary>
public readonly record struct Coordinates(double Latitude, double Longitude)
{
    private const double EarthRadiusKm = 6371;

    /// <summary>From a meter's attributes <c>latitude</c> and <c>longitude</c>, or null unless both are there and on the globe.</summary>
    public static Coordinates? In(IReadOnlyDictionary<string, string> attributes)
    {
        double Degrees(params string[] names) =>
            double.TryParse(
                names.Select(attributes.GetValueOrDefault).FirstOrDefault(text => text is not null)?.Replace(',', '.'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double degrees
            )
                ? degrees
                : double.NaN;
        return Of(Degrees("latitude", "lat"), Degrees("longitude", "lon", "lng", "long"));
    }

    /// <summary>Null if they are not on the globe.</summary>
    public static Coordinates? Of(double latitude, double longitude) =>
        Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180 ? new Coordinates(latitude, longitude) : null;

    /// <summary>The main city of a time zone. For a zone without one, it is the equator under the zone's noon.</summary>
    public static Coordinates Of(DateTimeZone zone) =>
        TzdbDateTimeZoneSource.Default.ZoneLocations?.FirstOrDefault(city => city.ZoneId == zone.Id) is { } city
            ? new Coordinates(city.Latitude, city.Longitude)
            : new Coordinates(0, zone.GetZoneInterval(Instant.FromUtc(2020, 1, 1, 0, 0)).StandardOffset.Seconds / 240.0);

    /// <summary>The mean of those that are known, or null if none is.</summary>
    public static Coordinates? Amid(IEnumerable<Coordinates?> places) =>
        places.OfType<Coordinates>().ToArray() is [_, ..] known
            ? new Coordinates(known.Average(place => place.Latitude), known.Average(place => place.Longitude))
            : null;

    /// <summary>Along a great circle, by the haversine formula.</summary>
    public double KilometresTo(Coordinates other)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
        double across =
            double.CosPi(Latitude / 180) * double.CosPi(other.Latitude / 180) * Haversine(other.Longitude - Longitude);
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Min(Haversine(other.Latitude - Latitude) + across, 1)));
    }
}
