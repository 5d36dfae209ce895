using LoadForecast.Core.Meteorology;

namespace LoadForecast.Core.Samples;

/// <summary>Made-up solar panels. They follow other formulas than the search for panels assumes, and have an inverter's limit.</summary>
/// <param name="DegreesWest">How far they are turned from the equator.</param>
public sealed record SampleRoof(double Kw, double DegreesWest = 0, double Tilt = 35)
{
    /// <param name="wm2">The radiation on level ground.</param>
    public float KwIn(Sun sun, double wm2)
    {
        // The diffuse share is that of Erbs, Klein and Duffie, and the ground reflects a fifth.
        double k = Math.Min(wm2 / (1367 * Math.Max(sun.Up, 0.065)), 0.8);
        double diffuse = k <= 0.22 ? 1 - (0.09 * k) : 0.9511 + (k * (-0.1604 + (k * (4.388 + (k * (-16.638 + (k * 12.336)))))));
        (double slope, double level) = double.SinCosPi(Tilt / 180);
        (double west, double equator) = double.SinCosPi(DegreesWest / 180);
        double beam =
            Math.Max((sun.Up * level) + (slope * ((sun.ToEquator * equator) + (sun.West * west))), 0) / Math.Max(sun.Up, 0.1);
        double onPanels = wm2 * (((1 - diffuse) * beam) + (diffuse * (1 + level) / 2) + (0.1 * (1 - level)));
        return (float)(0.85 * Kw * Math.Min(onPanels / 1000, 1));
    }
}
