using System.Globalization;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;

namespace LoadForecast.Platform.OpenMeteo;

/// <summary>A location to fetch weather for. One without coordinates is still to be looked up.</summary>
public sealed partial record Place(string Name = "", double? Latitude = null, double? Longitude = null)
{
    public const int Most = 100;
    private const int LongestName = 100;

    /// <summary>The town that its name was taken for.</summary>
    public string? Found { get; init; }

    [JsonIgnore]
    public Coordinates? At => Latitude is { } north && Longitude is { } east ? Coordinates.Of(north, east) : null;

    /// <summary>Reads a name, a latitude and longitude, or a name that is followed by them.</summary>
    public static Place Parse(string text)
    {
        static double Degrees(Group part) => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        return WithDegrees().Match(text.Trim().Replace('\u2212', '-')) is { Success: true, Groups: var part }
            ? new Place(part["name"].Value, Degrees(part["north"]), Degrees(part["east"]))
            : new Place(text.Trim());
    }

    /// <summary>A tenth of a degree is about 11 km, so the service learns of a town and of no customer.</summary>
    public Place Rounded()
    {
        Coordinates at = At
            ?? throw new InputException(
                $"The coordinates of {InputException.Quote(Name)} are not on the globe. Give a latitude from -90 to 90, and then a longitude from -180 to 180."
            );
        double north = Math.Round(at.Latitude, 1) + 0.0;
        double east = Math.Round(at.Longitude, 1) + 0.0;
        static string Degrees(double degrees, char positive, char negative)
        {
            char hemisphere = degrees < 0 ? negative : positive;
            return $"{Math.Abs(degrees):0.0}°{hemisphere}";
        }

        string name = string.IsNullOrWhiteSpace(Name)
            ? $"{Degrees(north, 'N', 'S')} {Degrees(east, 'E', 'W')}"
            : Typed.Name(Name, "the place", LongestName);
        return this with { Name = name, Latitude = north, Longitude = east };
    }

    public override string ToString() => At is null ? Name : $"{Name}, {Latitude:0.0}, {Longitude:0.0}";

    [GeneratedRegex(
        @"^((?<name>.{1,200}?)[,;:\s]+)??(?<north>[-+]?[0-9]{1,3}([.,][0-9]+)?)([,;]\s*|\s+)(?<east>[-+]?[0-9]{1,3}([.,][0-9]+)?)$"
    )]
    private static partial Regex WithDegrees();
}
