namespace LoadForecast.Models.Networks;

/// <summary>
/// A logarithm that also takes zero and negative load. A home's readings span three orders of magnitude, and on a linear
/// scale a network cannot tell standby from a fridge.
/// </summary>
internal static class Compression
{
    // Below this share of the meter's mean size, the curve is a straight line.
    private const float Knee = 0.05f;

    // No output expands to more than about 500 times the mean size.
    private const float Bound = 10;

    private static readonly float AtMeanSize = MathF.Asinh(1 / Knee);

    /// <summary>Load as a multiple of its mean size, brought to about -4 to 3.</summary>
    public static float Compress(float scaled) => MathF.Asinh(scaled / Knee) - AtMeanSize;

    /// <summary>The inverse, and its slope.</summary>
    public static (float Scaled, float Slope) Expand(float compressed)
    {
        float up = MathF.Exp(Math.Clamp(compressed + AtMeanSize, -Bound, Bound));
        return (Knee / 2 * (up - (1 / up)), Knee / 2 * (up + (1 / up)));
    }
}
