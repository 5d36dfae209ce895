using System.Globalization;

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

    /// <summary>Along a great circle, by the haversine formula.</summary>
    public double KilometresTo(Coordinates other)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
        double across =
            double.CosPi(Latitude / 180) * double.CosPi(other.Latitude / 180) * Haversine(other.Longitude - Longitude);
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Min(Haversine(other.Latitude - Latitude) + across, 1)));
    }
}
