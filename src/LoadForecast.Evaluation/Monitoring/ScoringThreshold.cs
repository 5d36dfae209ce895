using LoadForecast.Core.Readings;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>How much must be measured before a stretch of time is scored. A few meters, or the night alone, say nothing about a day.</summary>
public static class ScoringThreshold
{
    private const double ShareOfMeters = 0.5;
    private const double ShareOfSteps = 0.9;

    /// <summary>Whatever passes has at least this share of its readings.</summary>
    public const double LeastShare = ShareOfMeters * ShareOfSteps;

    /// <summary>Whether half of the meters have a reading.</summary>
    public static bool IsMeasured(float readings, float meters) => meters > 0 && readings >= ShareOfMeters * meters;

    /// <summary>Whether nine in ten of the steps are measured.</summary>
    /// <param name="readings">How many of the meters have one at each step.</param>
    public static bool IsMet(Series readings, int meters, int first, int end) =>
        Enumerable.Range(first, end - first).Count(step => IsMeasured(readings[step], meters)) >= ShareOfSteps * (end - first);

    public static bool IsMet(IReadOnlyCollection<Series> loads, int first, int end) =>
        IsMet(Readings(loads, first, end), loads.Count, first, end);

    /// <summary>How many of the series have a value at each of some steps.</summary>
    internal static Series Readings(IEnumerable<Series> loads, int first, int end)
    {
        var sum = new SeriesSum();
        foreach (Series load in loads)
        {
            sum.Add(load.Between(first, end));
        }

        return sum.Counts();
    }
}
