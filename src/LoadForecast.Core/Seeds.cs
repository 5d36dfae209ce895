namespace LoadForecast.Core;

public static class Seeds
{
    /// <summary>A non-negative seed that depends only on its arguments. String hash codes would differ between processes.</summary>
    public static int For(int seed, string name)
    {
        // FNV-1a, then a finishing mix so that similar names do not give similar seeds.
        uint hash = 2166136261 ^ (uint)seed;
        foreach (char c in name)
        {
            hash = (hash ^ c) * 16777619;
        }

        hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
        return (int)((hash ^ (hash >> 13)) >> 1);
    }

    /// <summary>A draw from the standard normal distribution, by Box and Muller's method.</summary>
    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
