using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>The direction of the sun as a unit vector. It is good to about a degree, which is far finer than any weather record.</summary>
/// <param name="Up">The sine of its height. It is negative at night.</param>
/// <param name="ToEquator">Southwards in the north, and northwards in the south, as panels face.</param>
public readonly record struct Sun(float Up, float ToEquator, float West)
{
    /// <summary>The radiation on level ground under a clear sky, by Haurwitz's formula.</summary>
    public float ClearSkyWm2 => Up > 0 ? 1098 * Up * MathF.Exp(-0.057f / Up) : 0;

    public static Sun At(Instant time, Coordinates place)
    {
        // The Astronomical Almanac's short formulas, in days since noon on 1 January 2000.
        double days = (time.ToUnixTimeSeconds() / 86400.0) - 10957.5;
        double anomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        double meanLongitude = double.DegreesToRadians(280.46 + (0.9856474 * days));
        double longitude = meanLongitude + (0.03342 * Math.Sin(anomaly));
        double equationOfTime = meanLongitude - longitude + (0.0431 * Math.Sin(2 * longitude));
        double sineOfDeclination = 0.39777 * Math.Sin(longitude);
        double cosineOfDeclination = Math.Sqrt(1 - (sineOfDeclination * sineOfDeclination));
        (double sineOfHour, double cosineOfHour) = Math.SinCos((Math.Tau * (days + (place.Longitude / 360))) + equationOfTime);
        (double sine, double cosine) = double.SinCosPi(place.Latitude / 180);
        double south = (sine * cosineOfDeclination * cosineOfHour) - (cosine * sineOfDeclination);
        return new Sun(
            (float)((sine * sineOfDeclination) + (cosine * cosineOfDeclination * cosineOfHour)),
            (float)(place.Latitude < 0 ? -south : south),
            (float)(cosineOfDeclination * sineOfHour)
        );
    }

    /// <summary>The radiation on level ground under cloud, by Kasten and Czeplak's formula.</summary>
    public float Wm2Under(float cloudPercent) =>
        ClearSkyWm2 * (1 - (0.75f * MathF.Pow(Math.Clamp(cloudPercent / 100, 0, 1), 3.4f)));
}
