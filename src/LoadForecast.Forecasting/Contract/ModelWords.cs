using LoadForecast.Core;

namespace LoadForecast.Forecasting.Contract;

/// <summary>What pages call models and their options. Commands, files and the API go by the ids.</summary>
public static class ModelWords
{
    private static readonly Dictionary<string, string> Models = new()
    {
        ["auto"] = "Automatic blend",
        ["last-value"] = "Latest reading",
        ["last-week"] = "Same day last week",
        ["week-mean"] = "7-day average",
        ["empirical-mean"] = "Typical day",
        ["mape-min"] = "Low typical day",
        ["lstm"] = "LSTM for each meter",
        ["pooled-lstm"] = "Pooled LSTM",
        ["cluster-lstm"] = "Clustered LSTM",
        ["online-lstm"] = "Self-correcting LSTM",
        ["rnn"] = "Plain recurrent network",
        ["bpnn-t"] = "Small network on recent readings",
        ["bpnn-d"] = "Small network on recent days",
        ["knn"] = "Similar periods",
        ["elm"] = "Extreme learning machine",
        ["is-hf"] = "Wavelet networks",
        ["svr"] = "Support vector regression",
        ["arima"] = "ARIMA",
        ["resnet-plus"] = "Deep residual network",
        ["dnn"] = "Deep network",
        ["snn"] = "Shallow network",
        ["dshw"] = "Holt-Winters smoothing",
        ["sarima"] = "Seasonal ARIMA",
        ["vanilla"] = "Benchmark regression",
        ["gbm"] = "Boosted trees",
        ["quantile-net"] = "Quantile network",
        ["expert"] = "Regression with networks",
        ["response"] = "Weather response",
    };

    // An option or a choice whose id is plain enough is not listed.
    private static readonly Dictionary<string, string> Options = new()
    {
        ["budget_minutes"] = "Minutes for training",
        ["engine"] = "Training engine",
        ["explain"] = "Explain forecasts",
        ["preset"] = "Starting values",
        ["grouping"] = "Meters that share a model",
        ["pool_size"] = "Meters in a pool",
        ["cluster_on"] = "Cluster by",
        ["bands"] = "Consistency bands",
        ["attribute"] = "Group by attribute",
        ["stress_test"] = "Weather stress test",
        ["online"] = "Correct by recent errors",
        ["eta"] = "Speed of correction",
        ["forecast_of_sum"] = "Also model the total",
        ["segments"] = "Totals by attribute",
        ["reconcile"] = "Align meters with totals",
        ["intervals"] = "How bands are set",
        ["loss"] = "Error to minimise",
        ["units"] = "Units in a layer",
        ["linear_units"] = "Units in the linear layer",
        ["lookback"] = "Intervals to look back",
        ["targets"] = "Intervals scored in a window",
        ["windows"] = "Windows in an epoch",
        ["batch"] = "Batch size",
        ["grow_batch"] = "Grow the batch",
        ["patience"] = "Epochs without gain",
        ["validation"] = "Share for validation",
        ["refit"] = "Also train on validation days",
        ["clock"] = "Show the time of day",
        ["days"] = "Days to look back",
        ["neighbours"] = "Similar periods",
        ["samples"] = "Training examples",
        ["max_units"] = "Most units",
        ["tries"] = "Random starts",
        ["levels"] = "Wavelet bands",
        ["selected"] = "Inputs in a band",
        ["c"] = "Price of an error",
        ["epsilon"] = "Error tolerance",
        ["gamma"] = "Kernel narrowness",
        ["max_p"] = "Highest AR order",
        ["max_q"] = "Highest MA order",
        ["d"] = "Times differenced",
        ["structure"] = "Network structure",
        ["blocks"] = "Residual blocks",
        ["share_hours"] = "Hours share layers",
        ["months"] = "Months to look back",
        ["range_penalty"] = "Penalty outside the day's range",
        ["runs"] = "Networks to average",
        ["snapshot_gap"] = "Epochs between snapshots",
        ["anneal"] = "Let learning slow down",
        ["passes"] = "Passes for the bands",
        ["init"] = "How units start",
        ["rbm_epochs"] = "Pre-training epochs",
        ["window"] = "Like days to look back",
        ["folds"] = "Validation folds",
        ["average_folds"] = "Average the folds",
        ["fit_on"] = "Fit to errors of",
        ["weeks"] = "Weeks to fit on",
        ["leaves"] = "Leaves on a tree",
        ["responses"] = "Start from weather response",
        ["steps"] = "Training steps",
        ["day_runs"] = "Whole-day networks",
    };

    private static readonly Dictionary<string, string> Choices = new()
    {
        ["grouping single"] = "Each alone",
        ["grouping random"] = "Random pools",
        ["grouping kmeans"] = "Those of similar shape",
        ["grouping consistency"] = "Those equally regular",
        ["grouping attribute"] = "Those with one attribute",
        ["grouping all"] = "All together",
        ["preset default"] = "Tuned for two cores",
        ["preset paper"] = "As published",
        ["engine auto"] = "Whichever is faster",
        ["engine torch"] = "TorchSharp",
        ["engine kernel"] = "Built in",
        ["cluster_on shape"] = "Shape of the day",
        ["cluster_on load"] = "Load in kWh",
        ["intervals calibrated"] = "Measured on unseen days",
        ["intervals quick"] = "Measured on training days",
        ["intervals native"] = "The model's own",
        ["loss mse"] = "Squared error",
        ["loss rmse"] = "Root squared error",
        ["loss mae"] = "Absolute error",
        ["loss mape"] = "Percentage error",
        ["loss quantile"] = "Pinball loss",
        ["inputs extended"] = "Load, calendar, earlier days and weather",
        ["inputs calendar"] = "Load and calendar",
        ["inputs load"] = "Load alone",
        ["structure plus"] = "ResNetPlus",
        ["structure resnet"] = "Residual",
        ["structure basic"] = "Basic",
        ["init relu"] = "At random (ReLU)",
        ["init rbm"] = "Pre-trained (RBM)",
        ["fit_on day"] = "Whole days",
        ["fit_on step"] = "Single intervals",
    };

    public static string Baseline => Model(ModelCatalogue.Baseline);

    public static string Model(string id) => Models.GetValueOrDefault(id, id);

    public static string Option(string name) => Options.GetValueOrDefault(name) ?? Wording.Capital(name.Replace('_', ' '));

    public static string Value(string option, string value) =>
        value switch
        {
            "" => "None",
            "true" => "Yes",
            "false" => "No",
            _ => Choices.GetValueOrDefault($"{option} {value}", value),
        };
}
