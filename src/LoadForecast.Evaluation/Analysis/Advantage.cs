namespace LoadForecast.Evaluation.Analysis;

/// <summary>How far one RMSE lies below another, in percent.</summary>
/// <param name="Range">Holds 95% of the bootstrap's draws. Null if the test has too few days to tell.</param>
public sealed record Advantage(double Percent, (double Low, double High)? Range)
{
    /// <summary>Whether other days like these would hardly turn the order round.</summary>
    public bool IsReal => Range is { Low: > 0 };

    public string Certainty =>
        Range is var (low, high)
            ? $"That lead {(IsReal ? "is real" : "could be chance")}: redrawing the test days puts it between {low:0.0}% and {high:0.0}%."
            : $"With under {DayBootstrap.FewestDays} test days, there is no telling whether that lead is real.";
}
