using LoadForecast.Forecasting.Groups;

namespace LoadForecast.Portal.Groupings;

internal static class GroupingWords
{
    public static string InWords(this GroupingRule rule) =>
        rule.Kind switch
        {
            GroupingKind.Random => $"Random pools of {rule.Size}",
            GroupingKind.KMeans => KMeansInWords(rule),
            GroupingKind.Consistency => "Consistency bands",
            _ => $"By {rule.Attribute}",
        };

    private static string KMeansInWords(GroupingRule rule)
    {
        string profile = rule.Profile == ProfileKind.Shape ? "shape" : "load";
        string size = rule.Size is { } k ? $"K = {k}" : "best K";
        return $"k-means on {profile}, {size}";
    }
}
