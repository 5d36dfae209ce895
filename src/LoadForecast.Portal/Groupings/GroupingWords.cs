using LoadForecast.Forecasting.Groups;

namespace LoadForecast.Portal.Groupings;

internal static class GroupingWords
{
    public static string InWords(this GroupingRule rule) =>
        rule.Kind switch
        {
            GroupingKind.Random => $"Random pools of {rule.Size}",
            GroupingKind.KMeans =>
                $"k-means on {(rule.Profile == ProfileKind.Shape ? "shape" : "load")}, {(rule.Size is { } k ? $"K = {k}" : "best K")}",
            GroupingKind.Consistency => "Consistency bands",
            _ => $"By {rule.Attribute}",
        };
}
