namespace LoadForecast.Core.Numerics;

public static class QuantileLevels
{
    public const int P05 = 0;
    public const int P10 = 1;
    public const int P25 = 2;
    public const int P50 = 3;
    public const int P75 = 4;
    public const int P90 = 5;
    public const int P95 = 6;

    public static IReadOnlyList<double> All { get; } = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(level => $"p{100 * level:00}")];

    /// <summary>Where the levels lie in a standard normal distribution.</summary>
    public static ReadOnlySpan<float> Normal => [-1.644854f, -1.281552f, -0.6744898f, 0, 0.6744898f, 1.281552f, 1.644854f];

    /// <summary>The pinball loss of a quantile that lies <paramref name="excess"/> above the actual.</summary>
    public static double Pinball(double level, double excess) => excess > 0 ? (1 - level) * excess : -level * excess;
}
