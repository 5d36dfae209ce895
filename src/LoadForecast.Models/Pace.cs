namespace LoadForecast.Models;

/// <summary>Seconds on one core, as docs/performance.md describes. <c>auto</c> plans with these, so a change alters its forecasts.</summary>
internal static class Pace
{
    public const double PerExample = 4e-6,
        PerExampleAndTree = 1e-7,
        PerQuantileNetStep = 7e-4,
        PerExpertStep = 3e-4,
        PerRegressedReading = 1.5e-5,
        PerRespondingReading = 1e-5,
        PerResNetReading = 1e-6;
}
