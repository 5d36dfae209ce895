using LoadForecast.Core.Options;

namespace LoadForecast.Models.Neural;

internal enum TrainingEngine
{
    Auto,
    Torch,
    Kernel,
}

/// <summary>The options that all networks have. Each model gives them its own defaults and published values.</summary>
internal static class NetworkOptions
{
    public static readonly OptionSpec<LossKind> Loss = OptionSpec.Choice<LossKind>(
        "loss",
        "What training minimises. mse forecasts the mean, mae the median, mape lower still; quantile adds intervals."
    );

    public static readonly OptionSpec<int> Layers = OptionSpec.Integer("layers", 2, 1, 8, "Number of hidden layers.");

    public static readonly OptionSpec<int> Units = OptionSpec.Integer("units", 20, 1, 512, "Units in each hidden layer.");

    public static readonly OptionSpec<int> Epochs = OptionSpec.Integer("epochs", 60, 1, 10_000, "Most epochs to train.");

    public static readonly OptionSpec<int?> Batch = OptionSpec
        .IntegerOrAuto(
            "batch",
            value: null,
            1,
            2048,
            "Windows in each training step; auto takes 4 to 256, by the amount of data."
        )
        .With(value: null, paper: 32);

    public static readonly OptionSpec<bool> WeighBySize = OptionSpec.Boolean(
        "weigh_by_size",
        true,
        "Let a group's larger meters count for more, as their errors cost more."
    );

    public static readonly OptionSpec<bool> GrowBatch = OptionSpec.Boolean(
        "grow_batch",
        false,
        "Raise the batch to 2.5 and then 5 times its size as training goes on."
    );

    public static readonly OptionSpec<int> Patience = OptionSpec.Integer(
        "patience",
        8,
        0,
        1000,
        "Epochs without a better validation loss before training stops; 0 never stops early."
    );

    public static readonly OptionSpec<double> Validation = OptionSpec.Number(
        "validation",
        0.15,
        0,
        0.5,
        "Latest share of the training data that picks the best epoch; 0 keeps the last."
    );

    public static readonly OptionSpec<bool> Refit = OptionSpec.Boolean(
        "refit",
        true,
        "After the best epoch, train briefly on the validation days too."
    );

    public static readonly OptionSpec<int> Windows = OptionSpec.Integer(
        "windows",
        0,
        0,
        1_000_000_000,
        "Most windows in an epoch; 0 for all."
    );

    public static readonly OptionSpec<double> LearningRate = OptionSpec.Number(
        "learning_rate",
        0.002,
        0.000001,
        1,
        "Adam's step size."
    );

    public static readonly OptionSpec<double> WeightDecay = OptionSpec.Number(
        "weight_decay",
        0.05,
        0,
        0.9,
        "Share of each weight that decays in one pass over the data."
    );

    public static readonly OptionSpec<bool> AverageWeights = OptionSpec.Boolean(
        "average_weights",
        true,
        "Keep a moving average of the weights, which is steadier than the last ones."
    );

    public static readonly OptionSpec<TrainingEngine> Engine = OptionSpec.Choice<TrainingEngine>(
        "engine",
        "What trains the network. auto is TorchSharp where a CUDA GPU is worth using, and else the built-in kernel."
    );

    /// <summary>The aids to training that no paper has, and that <c>preset=paper</c> therefore turns off.</summary>
    public static readonly OptionSpec[] Aids =
    [
        Refit.With(true, paper: false),
        LearningRate.With(0.002, paper: 0.001),
        WeightDecay.With(0.05, paper: 0),
        AverageWeights.With(true, paper: false),
        WeighBySize.With(true, paper: false),
        Engine,
    ];

    /// <summary>About how many windows a fit goes through. Early stopping tends to come after three times the patience.</summary>
    public static double WindowsTrained(ModelOptions options, double windows) =>
        (options.Get(Windows) is > 0 and var cap ? Math.Min(cap, windows) : windows)
        * (options.Get(Patience) is > 0 and var patience ? Math.Min(3 * patience, options.Get(Epochs)) : options.Get(Epochs));
}
