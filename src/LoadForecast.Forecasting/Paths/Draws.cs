using LoadForecast.Core;

namespace LoadForecast.Forecasting.Paths;

internal static class Draws
{
    /// <summary>A normal draw for each path. They come in opposite pairs, so that chance moves no mean.</summary>
    public static float[] Normal(Random random, float spread = 1)
    {
        var draws = new float[LoadPaths.Count];
        for (int path = 0; path < draws.Length; path += 2)
        {
            draws[path] = spread * (float)random.NextNormal();
            draws[path + 1] = -draws[path];
        }

        random.Shuffle(draws);
        return draws;
    }
}
