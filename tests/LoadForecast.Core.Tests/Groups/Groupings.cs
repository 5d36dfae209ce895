using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Core.Tests.Groups;

internal static class Groupings
{
    /// <summary>As a plan groups them.</summary>
    public static Grouping GroupedBy(this IEnumerable<MeterHistory> meters, ModelOptions options, int seed)
    {
        var rule = GroupingRule.Of(options);
        return GroupFinder.Find([.. meters.Select(meter => MeterTraits.For(rule.Kind, meter))], rule, seed);
    }
}
