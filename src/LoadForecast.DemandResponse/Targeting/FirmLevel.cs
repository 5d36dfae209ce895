namespace LoadForecast.DemandResponse.Targeting;

/// <summary>The kW that can be counted on, judged by past days.</summary>
public static class FirmLevel
{
    /// <summary>A level must hold on these as well as on all the days, so that a fall in load is noticed within days.</summary>
    public const int RecentDays = 30;

    /// <summary>What a meter's own firm figures are reached on: nine days of ten.</summary>
    public const double OfAMeter = 0.9;

    /// <param name="days">Oldest first, and none missing.</param>
    public static float Of(ReadOnlySpan<float> days, double confidence) =>
        days.Length > RecentDays
            ? Math.Min(Reached(days, confidence), Reached(days[^RecentDays..], confidence))
            : Reached(days, confidence);

    // Sums in single precision may fall a hair short of a target that they equal.
    public static bool Reaches(float kw, double target) => kw >= target * (1 - 1e-6);

    // One more day like these n falls below their k-th lowest with a chance of k / (n + 1). With too few days, the lowest stands in.
    internal static float Reached(ReadOnlySpan<float> days, double confidence)
    {
        Span<float> sorted = stackalloc float[days.Length];
        days.CopyTo(sorted);
        sorted.Sort();
        int k = (int)Math.Round((days.Length + 1) * (1 - confidence), 6);
        return sorted[Math.Max(k, 1) - 1];
    }
}
