using LoadForecast.Core.Meteorology;

namespace LoadForecast.Forecasting.Generation;

/// <summary>What is known of the sky, from the most to the least.</summary>
public enum Sky
{
    Radiation,
    CloudCover,
    AssumedClear,
}

/// <summary>The degrees by which panels are turned from the equator towards the west.</summary>
public enum Facing
{
    Equator = 0,
    East = -60,
    West = 60,
}

/// <summary>The sun and its radiation on level ground, at one time and place.</summary>
public readonly record struct Sunlight(Sun Sun, float Wm2, Sky Sky)
{
    // Panels are rated at 1,000 W/m², and lose about 15% to heat, dirt and the inverter.
    private const float YieldPerWm2 = 0.85f / 1000;

    // A roof that slopes by 30°.
    private const float TiltSine = 0.5f,
        TiltCosine = 0.866f;

    /// <summary>From the radiation, or else the cloud cover, or else a clear sky. Either may be NaN.</summary>
    public static Sunlight Of(Sun sun, float wm2, float cloudPercent) =>
        !float.IsNaN(wm2) ? new(sun, Math.Max(wm2, 0), Sky.Radiation)
        : !float.IsNaN(cloudPercent) ? new(sun, sun.Wm2Under(cloudPercent), Sky.CloudCover)
        : new(sun, sun.ClearSkyWm2, Sky.AssumedClear);

    /// <summary>The kW that each kW of panels gives.</summary>
    public float Yield(Facing facing)
    {
        if (Sun.Up <= 0)
        {
            return 0;
        }

        // Four fifths of a clear sky's light come straight from the sun, and none of an overcast one's.
        float direct = 0.8f * Math.Clamp(((Wm2 / Math.Max(Sun.ClearSkyWm2, 1)) - 0.3f) / 0.7f, 0, 1);
        (float west, float equator) = float.SinCosPi((int)facing / 180f);
        float incidence = Math.Max((Sun.Up * TiltCosine) + (TiltSine * ((Sun.ToEquator * equator) + (Sun.West * west))), 0);
        return YieldPerWm2 * Wm2 * ((direct * incidence / Math.Max(Sun.Up, 0.15f)) + ((1 - direct) * (1 + TiltCosine) / 2));
    }
}
