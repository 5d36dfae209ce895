namespace LoadForecast.Core.Modelling;

/// <summary>The options of the parts that are added around any family.</summary>
public static class CommonOptions
{
    public static readonly OptionSpec Preset = OptionSpec.Choice(
        "preset",
        ["default", "paper"],
        "Where the other options start: tuned for two cores, or as published."
    );

    public static readonly OptionSpec Grouping = OptionSpec.Choice(
        "grouping",
        ["single", "random", "kmeans", "consistency", "attribute", "all"],
        "Which meters share a model."
    );

    public static readonly OptionSpec PoolSize = OptionSpec.Integer("pool_size", 10, 2, 100_000, "Meters in a random pool.");

    public static readonly OptionSpec Clusters = OptionSpec.Integer(
        "clusters",
        5,
        1,
        100,
        "Number of k-means clusters; auto takes the best silhouette."
    ) with
    {
        AllowsAuto = true,
    };

    public static readonly OptionSpec ClusterOn = OptionSpec.Choice(
        "cluster_on",
        ["shape", "load"],
        "What k-means compares: profiles scaled to the same size, or in kWh."
    );

    public static readonly OptionSpec Bands = OptionSpec.Integer("bands", 3, 1, 20, "Number of consistency bands.");

    public static readonly OptionSpec Attribute = new(
        "attribute",
        OptionType.Text,
        "",
        "The meter attribute to group by, such as tariff."
    );

    public static readonly OptionSpec Online = OptionSpec.Boolean(
        "online",
        false,
        "Correct each meter's forecasts by its recent errors (mirror descent)."
    );

    public static readonly OptionSpec Eta = OptionSpec.Number(
        "eta",
        0.01,
        0,
        1,
        "How fast the online correction follows errors; auto chooses on validation."
    ) with
    {
        AllowsAuto = true,
    };

    public static readonly OptionSpec ForecastOfSum = OptionSpec.Boolean(
        "forecast_of_sum",
        true,
        "Also fit the model to the portfolio's total, to compare with the sum of the meters' forecasts."
    );

    internal static readonly OptionSpec[] OfEveryModel = [Online, Eta, ForecastOfSum];

    internal static readonly OptionSpec[] OfLearningModels = [Preset, Grouping, PoolSize, Clusters, ClusterOn, Bands, Attribute];
}
