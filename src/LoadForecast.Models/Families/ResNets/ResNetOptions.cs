using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.ResNets;

internal enum Structure
{
    Plus,
    ResNet,
    Basic,
}

/// <summary>The published settings are those for ISO New England.</summary>
internal static class ResNetOptions
{
    public static readonly OptionSpec<Structure> Structure = OptionSpec.Choice<Structure>(
        "structure",
        "What follows the hourly networks: ResNetPlus, a plain residual network, or nothing."
    );

    public static readonly OptionSpec<int?> Blocks = OptionSpec.IntegerOrAuto(
        "blocks",
        value: null,
        1,
        100,
        "Residual blocks on the main path; auto is 10 for plus and 30 for resnet."
    );

    public static readonly OptionSpec<bool> ShareHours = OptionSpec
        .Boolean("share_hours", false, "Let all hours share the layers between their first and their last.")
        .With(true, paper: false);

    public static readonly OptionSpec<int> Months = OptionSpec
        .Integer("months", 3, 0, 6, "Loads and temperatures that are taken 4, 8, ... weeks back.")
        .With(0, paper: 3);

    public static readonly OptionSpec<InputSet> Inputs = OptionSpec
        .Choice(
            "inputs",
            [InputSet.Extended, InputSet.Published],
            "extended centres the load on its recent level, and adds the weekday, the days around holidays and the hours' temperatures before."
        )
        .With(InputSet.Extended, paper: InputSet.Published);

    public static readonly OptionSpec<LossKind> Loss = OptionSpec.Choice(
        "loss",
        [LossKind.Mape, LossKind.Mae],
        "What training minimises. mape gives way to mae where load comes near zero or below."
    );

    public static readonly OptionSpec<double> RangePenalty = OptionSpec
        .Number("range_penalty", 1, 0, 100, "Weight of the penalty on forecasts outside the day's true range.")
        .With(0.2, paper: 1);

    public static readonly OptionSpec<int> Runs = OptionSpec.Integer(
        "runs",
        5,
        1,
        32,
        "Networks that are trained from different starts, and averaged."
    );

    public static readonly OptionSpec<int> Epochs = NetworkOptions.Epochs.With(200, paper: 700) with
    {
        Help = "Epochs to train.",
    };

    public static readonly OptionSpec<int> Snapshots = OptionSpec.Integer(
        "snapshots",
        3,
        1,
        20,
        "Snapshots of each run that join the average. The last is at the last epoch."
    );

    public static readonly OptionSpec<int> SnapshotGap = OptionSpec
        .Integer("snapshot_gap", 50, 1, 1000, "Epochs between snapshots.")
        .With(10, paper: 50);

    public static readonly OptionSpec<int> Windows = NetworkOptions.Windows.With(3000, paper: 0) with
    {
        Help = "Most days in an epoch; 0 for all.",
    };

    // Chen gives no batch size, so this one was chosen here.
    public static readonly OptionSpec<int> Batch = OptionSpec.Integer("batch", 32, 1, 2048, "Days in each training step.");

    public static readonly OptionSpec<double> LearningRate = NetworkOptions.LearningRate.With(0.005, paper: 0.001);

    public static readonly OptionSpec<bool> Anneal = OptionSpec
        .Boolean("anneal", true, "Let the learning rate fall to zero.")
        .With(true, paper: false);

    public static readonly OptionSpec<double> WeightDecay = OptionSpec
        .Number("weight_decay", 0.06, 0, 10, "Adam's decoupled weight decay.")
        .With(0.06, paper: 0);

    public static readonly OptionSpec<double> Dropout = OptionSpec.Number(
        "dropout",
        0.1,
        0.01,
        0.5,
        "Dropout in the extra network that gives the intervals."
    );

    public static readonly OptionSpec<int> Passes = OptionSpec.Integer(
        "passes",
        100,
        0,
        1000,
        "Monte Carlo passes through that network; 0 does without it."
    );

    public static readonly OptionSpec[] All =
    [
        Structure,
        Blocks,
        ShareHours,
        Months,
        Inputs,
        Loss,
        RangePenalty,
        Runs,
        Epochs,
        Snapshots,
        SnapshotGap,
        Windows,
        Batch,
        LearningRate,
        Anneal,
        WeightDecay,
        Dropout,
        Passes,
        NetworkOptions.Engine,
        CommonOptions.Grouping.With(GroupingKind.All, paper: GroupingKind.Single),
        CommonOptions.Intervals.With(IntervalMethod.Calibrated, paper: IntervalMethod.Native),
    ];
}
