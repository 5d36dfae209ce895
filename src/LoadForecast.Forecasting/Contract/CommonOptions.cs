using LoadForecast.Core.Options;

namespace LoadForecast.Forecasting.Contract;

public enum IntervalMethod
{
    Calibrated,
    Quick,
    Native,
}

/// <summary>The options of the parts that are added around any family.</summary>
public static class CommonOptions
{
    public static readonly OptionSpec Preset = OptionSpec
        .Choice("preset", ["default", "paper"], "Where the other options start: tuned for two cores, or as published.")
        .Basic();

    public static readonly OptionSpec Grouping = OptionSpec
        .Choice(
            "grouping",
            ["single", "random", "kmeans", "consistency", "attribute", "all"],
            "Which meters share a model: none, random pools, similar shapes, equally regular ones, those with the same attribute, or all."
        )
        .Basic();

    public static readonly OptionSpec PoolSize = OptionSpec
        .Integer("pool_size", 10, 2, 100_000, "Meters in a random pool.")
        .BasicWith(Grouping, "random");

    public static readonly OptionSpec Clusters = OptionSpec
        .Integer("clusters", 5, 1, 100, "Number of k-means clusters; auto takes the best silhouette.")
        .BasicWith(Grouping, "kmeans") with
    {
        AllowsAuto = true,
    };

    public static readonly OptionSpec ClusterOn = OptionSpec
        .Choice("cluster_on", ["shape", "load"], "What k-means compares: profiles scaled to the same size, or in kWh.")
        .BasicWith(Grouping, "kmeans");

    public static readonly OptionSpec Bands = OptionSpec
        .Integer("bands", 3, 1, 20, "Number of consistency bands.")
        .BasicWith(Grouping, "consistency");

    public static readonly OptionSpec Attribute = new OptionSpec(
        "attribute",
        OptionType.Text,
        "",
        "The meter attribute to group by, such as tariff."
    ).BasicWith(Grouping, "attribute");

    public static readonly OptionSpec Online = OptionSpec
        .Boolean("online", false, "Correct each meter's forecasts by its recent errors (mirror descent).")
        .Basic();

    public static readonly OptionSpec Eta = OptionSpec
        .Number("eta", 0.01, 0, 1, "How fast the online correction follows errors; auto chooses on validation.")
        .BasicWith(Online, "true") with
    {
        AllowsAuto = true,
    };

    public static readonly OptionSpec ForecastOfSum = OptionSpec.Boolean(
        "forecast_of_sum",
        true,
        "Also fit the model to the portfolio's total, to compare with the sum of the meters' forecasts."
    );

    public static readonly OptionSpec Segments = new(
        "segments",
        OptionType.Text,
        "",
        "A meter attribute, such as tariff. Each of its values gets a total of its own."
    );

    public static readonly OptionSpec Reconcile = OptionSpec.Boolean(
        "reconcile",
        false,
        "Move the meters' forecasts towards the totals' own forecasts, as far as those have proved better."
    );

    public static readonly OptionSpec Intervals = OptionSpec
        .Choice(
            "intervals",
            ["calibrated", "quick", "native"],
            "calibrated measures errors with a second fit that has not seen the latest days. quick saves that fit, and starts too narrow. native leaves a model's own quantiles as they are."
        )
        .With("calibrated", paper: "quick");

    public static readonly OptionSpec StressTest = OptionSpec
        .Boolean(
            "stress_test",
            false,
            "In a backtest, score again with noise of 0.6, 1.1 and 1.7 °C on the temperature of the span that is forecast."
        )
        .Basic();

    /// <summary>For families that read the kind of day from <see cref="ForecastRequest.DayAt"/>, and keep no state.</summary>
    public static readonly OptionSpec Explain = OptionSpec.Boolean(
        "explain",
        false,
        "Say how much of each forecast came from recent load, the calendar and the weather."
    );

    internal static readonly OptionSpec[] OfEveryModel = [Online, Eta, ForecastOfSum, Segments, Reconcile, Intervals];

    internal static readonly OptionSpec[] OfLearningModels =
    [
        Preset,
        Grouping,
        PoolSize,
        Clusters,
        ClusterOn,
        Bands,
        Attribute,
        StressTest,
    ];
}
