namespace LoadForecast.Platform.Runs;

public enum ScoreLevel
{
    /// <summary>The portfolio's total, which is what a retailer buys.</summary>
    Total,
    Meters,
}
