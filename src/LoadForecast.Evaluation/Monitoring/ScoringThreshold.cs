using LoadForecast.Core.Readings;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>How much must be measured before a stretch of time is scored. A few meters, or the night alone, say nothing about a day.</summary>
public static class ScoringThreshold
{
    private const double ShareOfMeters = 0.5,
        ShareOfSteps = 0.9;

    /// <summary>Whatever passes has at least this share of its readings.</summary>
    public const double LeastShare = ShareOfMeters * ShareOfSteps;

    /// <summary>Whether half of the meters have a reading at the step.</summary>
    public static bool IsMeasured(IReadOnlyCollection<Series> loads, int step) =>
        loads.Count > 0 && loads.Count(load => !float.IsNaN(load[step])) >= ShareOfMeters * loads.Count;

    /// <summary>Whether nine in ten of the steps are measured.</summary>
    public static bool IsMet(IReadOnlyCollection<Series> loads, int first, int end) =>
        Enumerable.Range(first, end - first).Count(step => IsMeasured(loads, step)) >= ShareOfSteps * (end - first);
}
