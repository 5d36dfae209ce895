using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Groups;

namespace LoadForecast.Forecasting.Contract;

public enum OptionPreset
{
    Default,
    Paper,
}

public enum IntervalMethod
{
    Calibrated,
    Quick,
    Native,
}

/// <summary>The options of the parts that are added around any family.</summary>
public static class CommonOptions
{
    public static readonly OptionSpec<OptionPreset> Preset = OptionSpec
        .Choice<OptionPreset>("preset", "Where the other options start: tuned for two cores, or as published.")
        .Basic();

    public static readonly OptionSpec<GroupingKind> Grouping = OptionSpec
        .Choice<GroupingKind>(
            "grouping",
            "Which meters share a model: none, random pools, similar shapes, equally regular ones, those with the same attribute, or all."
        )
        .Basic();

    public static readonly OptionSpec<int> PoolSize = OptionSpec
        .Integer("pool_size", 10, 2, 100_000, "Meters in a random pool.")
        .BasicWith(Grouping, GroupingKind.Random);

    public static readonly OptionSpec<int?> Clusters = OptionSpec
        .IntegerOrAuto("clusters", 5, 1, 100, "Number of k-means clusters; auto takes the best silhouette.")
        .BasicWith(Grouping, GroupingKind.KMeans);

    public static readonly OptionSpec<ProfileKind> ClusterOn = OptionSpec
        .Choice<ProfileKind>("cluster_on", "What k-means compares: profiles scaled to the same size, or in kWh.")
        .BasicWith(Grouping, GroupingKind.KMeans);

    public static readonly OptionSpec<int> Bands = OptionSpec
        .Integer("bands", 3, 1, 20, "Number of consistency bands.")
        .BasicWith(Grouping, GroupingKind.Consistency);

    public static readonly OptionSpec<string> Attribute = OptionSpec
        .Text("attribute", "The meter attribute to group by, such as tariff.")
        .BasicWith(Grouping, GroupingKind.Attribute);

    public static readonly OptionSpec<bool> Online = OptionSpec
        .Boolean("online", false, "Correct each meter's forecasts by its recent errors (mirror descent).")
        .Basic();

    public static readonly OptionSpec<double?> Eta = OptionSpec
        .NumberOrAuto("eta", 0.01, 0, 1, "How fast the online correction follows errors; auto chooses on validation.")
        .BasicWith(Online, true);

    public static readonly OptionSpec<bool> ForecastOfSum = OptionSpec.Boolean(
        "forecast_of_sum",
        true,
        "Also fit the model to the portfolio's total, to compare with the sum of the meters' forecasts."
    );

    public static readonly OptionSpec<string> Segments = OptionSpec.Text(
        "segments",
        "A meter attribute, such as tariff. Each of its values gets a total of its own."
    );

    public static readonly OptionSpec<bool> Reconcile = OptionSpec.Boolean(
        "reconcile",
        false,
        "Move the meters' forecasts towards the totals' own forecasts, as far as those have proved better."
    );

    public static readonly OptionSpec<IntervalMethod> Intervals = OptionSpec
        .Choice<IntervalMethod>(
            "intervals",
            "calibrated measures errors with a second fit that has not seen the latest days. quick saves that fit, and starts too narrow. native leaves a model's own quantiles as they are."
        )
        .With(IntervalMethod.Calibrated, paper: IntervalMethod.Quick);

    public static readonly OptionSpec<bool> StressTest = OptionSpec
        .Boolean(
            "stress_test",
            false,
            "In a backtest, score again with noise of 0.6, 1.1 and 1.7 °C on the temperature of the span that is forecast."
        )
        .Basic();

    /// <summary>For families that read the kind of day from <see cref="ForecastRequest.DayAt"/>, and keep no state.</summary>
    public static readonly OptionSpec<bool> Explain = OptionSpec.Boolean(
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
