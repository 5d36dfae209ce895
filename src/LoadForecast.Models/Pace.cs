namespace LoadForecast.Models;

/// <summary>Seconds on one core, as docs/performance.md describes. <c>auto</c> plans with these, so a change alters its forecasts.</summary>
internal static class Pace
{
    public const double PerExample = 4e-6;
    public const double PerExampleAndTree = 1e-7;
    public const double PerQuantileNetStep = 7e-4;
    public const double PerExpertStep = 3e-4;
    public const double PerRegressedReading = 1.5e-5;
    public const double PerRespondingReading = 1e-5;
    public const double PerResNetReading = 1e-6;
}
