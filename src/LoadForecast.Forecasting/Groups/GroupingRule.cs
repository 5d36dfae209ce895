using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Groups;

/// <summary>How meters are to be divided.</summary>
/// <param name="Size">Meters in a random pool, or the number of clusters or bands. Null clusters means the best silhouette.</param>
public sealed record GroupingRule(GroupingKind Kind, int? Size = null, ProfileKind Profile = default, string Attribute = "")
{
    /// <summary>Whether the groups depend on the readings, and so on how far those go.</summary>
    public bool ReadsLoad => Kind is GroupingKind.KMeans or GroupingKind.Consistency;

    /// <summary>The model option that <see cref="Size"/> stands for, with its range and default.</summary>
    public static OptionSpec? SizeOption(GroupingKind kind) =>
        kind switch
        {
            GroupingKind.Random => CommonOptions.PoolSize,
            GroupingKind.KMeans => CommonOptions.Clusters,
            GroupingKind.Consistency => CommonOptions.Bands,
            _ => null,
        };

    public static GroupingRule Of(ModelOptions options)
    {
        GroupingKind kind = options.Get(CommonOptions.Grouping);
        int? size = kind switch
        {
            GroupingKind.Random => options.Get(CommonOptions.PoolSize),
            GroupingKind.KMeans => options.Get(CommonOptions.Clusters),
            GroupingKind.Consistency => options.Get(CommonOptions.Bands),
            _ => null,
        };
        return new GroupingRule(kind, size, options.Get(CommonOptions.ClusterOn), options.Get(CommonOptions.Attribute));
    }
}
