namespace LoadForecast.DemandResponse.Baselines;

public static class Recommendation
{
    // A method cannot win by measuring only the easy customers.
    private const double LeastCoverage = 0.9;

    /// <summary>
    /// The method with the least placebo error, among those whose bias is within the limit if any is. The size of the reduction
    /// plays no part.
    /// </summary>
    /// <param name="outcomes">Of one event, or of several.</param>
    public static string Among(IEnumerable<MethodOutcome> outcomes, double mostBias)
    {
        (string Id, int Meters, PlaceboScore? Score)[] methods =
        [
            .. outcomes
                .GroupBy(outcome => outcome.Method)
                .Select(method =>
                    (method.Key, method.Sum(one => one.Meters), PlaceboScore.Together(method.Select(one => one.Placebo)))
                ),
        ];
        int most = methods.Max(method => method.Meters);
        return methods.Where(method => method.Meters >= LeastCoverage * most).MinBy(method => Merit(method.Score, mostBias)).Id;
    }

    /// <summary>The best method for one customer. Null if none could be tested.</summary>
    public static string? For(IEnumerable<MeterOutcome> outcomes, double mostBias) =>
        outcomes.Where(outcome => outcome.Placebo?.Error is not null).MinBy(outcome => Merit(outcome.Placebo, mostBias))?.Method;

    private static (bool IsBiased, double Error) Merit(PlaceboScore? score, double mostBias) =>
        score is { Error: { } error, Bias: { } bias } ? (Math.Abs(bias) > mostBias, error) : (true, double.MaxValue);
}
