using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Models.Neural;
using static LoadForecast.Forecasting.Contract.CommonOptions;
using static LoadForecast.Models.Neural.NetworkOptions;

namespace LoadForecast.Models.Families.Recurrent;

/// <summary>Stacked recurrent layers over a window of recent steps. Each paper's method is a preset of the same options.</summary>
internal sealed class RecurrentFamily(string id, string summary, Cell cell, OptionSpec[] preset) : IModelFamily
{
    private static readonly OptionSpec<InputSet> Inputs = OptionSpec.Choice(
        "inputs",
        [InputSet.Extended, InputSet.Calendar, InputSet.Load],
        "What the network sees: load alone, load and calendar, or also earlier days, recent level and temperature."
    );

    private static readonly OptionSpec<int> Lookback = OptionSpec.Integer(
        "lookback",
        6,
        1,
        672,
        "Steps that the network looks back."
    );

    private static readonly OptionSpec<int> Targets = OptionSpec.Integer(
        "targets",
        1,
        1,
        672,
        "Steps scored in each training window; more train faster."
    );

    private static readonly OptionSpec<int> LinearUnits = OptionSpec.Integer(
        "linear_units",
        0,
        0,
        512,
        "Width of a linear layer before the output; 0 for none."
    );

    private static readonly OptionSpec[] Shared =
    [
        NetworkOptions.Loss.With(LossKind.Mse, paper: LossKind.Rmse),
        Inputs.With(InputSet.Extended, paper: InputSet.Load),
        Layers,
        Units,
        LinearUnits,
        Lookback,
        Targets.With(4, paper: 1),
        Epochs,
        Windows,
        Batch,
        GrowBatch,
        Patience,
        Validation,
        .. Aids,
    ];

    // A group has data enough for a wider network, and for more decay in each pass.
    private static readonly OptionSpec[] Pooled = [Windows.With(100_000, paper: 0), WeightDecay.With(0.15, paper: 0)];

    // Han takes Kong's inputs, and trains for a fixed number of epochs.
    private static readonly OptionSpec[] Han =
    [
        Inputs.With(InputSet.Extended, paper: InputSet.Calendar),
        Patience.With(8, paper: 0),
        Validation.With(0.15, paper: 0),
    ];

    public static IReadOnlyList<RecurrentFamily> Presets { get; } =
    [
        new(
            "lstm",
            "One LSTM for each meter (Kong).",
            Cell.Lstm,
            [
                NetworkOptions.Loss,
                Inputs.With(InputSet.Extended, paper: InputSet.Calendar),
                Lookback.With(6, paper: 12),
                Epochs.With(60, paper: 150),
                Patience.With(8, paper: 0),
                Validation.With(0.15, paper: 0.2),
            ]
        ),
        new(
            "pooled-lstm",
            "One LSTM for each random pool of meters, which learn from each other (Shi).",
            Cell.Lstm,
            [
                .. Pooled,
                CommonOptions.Grouping.With(GroupingKind.Random),
                PoolSize.With(100, paper: 10),
                Layers.With(2, paper: 5),
                Units.With(32, paper: 30),
                Lookback.With(6, paper: 48),
                Batch.With(value: null, paper: 96),
                GrowBatch.With(false, paper: true),
            ]
        ),
        new(
            "cluster-lstm",
            "One LSTM for each k-means cluster of similar meters (Han).",
            Cell.Lstm,
            [
                .. Pooled,
                .. Han,
                CommonOptions.Grouping.With(GroupingKind.KMeans),
                Clusters.With(2, paper: 5),
                ClusterOn.With(ProfileKind.Shape, paper: ProfileKind.Load),
                Layers.With(2, paper: 5),
                Units.With(32, paper: 128),
                LinearUnits.With(0, paper: 128),
                Lookback.With(6, paper: 24),
                Batch.With(value: null, paper: 128),
                Epochs.With(60, paper: 15),
            ]
        ),
        new(
            "online-lstm",
            "One LSTM for each meter, corrected by its latest errors (Han).",
            Cell.Lstm,
            [
                .. Han,
                Online.With(true),
                Eta.With(value: null, paper: 0.01),
                Layers.With(2, paper: 3),
                Units.With(20, paper: 64),
                LinearUnits.With(0, paper: 64),
                Lookback.With(6, paper: 12),
                Batch.With(value: null, paper: 128),
                Epochs.With(60, paper: 50),
            ]
        ),
        new(
            "rnn",
            "One plain recurrent network for each meter, without the LSTM's gates (Shi's rival).",
            Cell.Tanh,
            [Layers.With(2, paper: 1), Units.With(20, paper: 30), Lookback.With(6, paper: 48), Batch.With(value: null, paper: 96)]
        ),
    ];

    public ModelDescriptor Descriptor { get; } =
        new(
            id,
            summary,
            ModelDescriptor.BothHorizons,
            learns: true,
            [
                .. Shared
                    .Select(option => preset.FirstOrDefault(own => own.Name == option.Name) ?? option)
                    .UnionBy(preset, option => option.Name),
            ]
        );

    public double FitSeconds(ModelOptions options, FitSize size) =>
        WindowsTrained(options, size.Readings / options.Get(Targets))
        * (options.Get(Lookback) + options.Get(Targets) - 1)
        * options.Get(Layers)
        * (4e-8 + ((cell == Cell.Lstm ? 6.5e-10 : 2.5e-10) * Math.Pow(options.Get(Units), 2)));

    public IFittedModel Fit(FitRequest request)
    {
        bool withTemperature =
            request.Meters.Sum(meter => meter.Weather.TemperatureShare(meter.Load.First, meter.Load.End))
            > request.Meters.Count * Weather.NeededShare;
        return new NetworkTrainer(Design(request.Options, request.Spec, withTemperature), request).Fit();
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        FittedNetwork.Load(reader, withTemperature => Design(options, spec, withTemperature));

    private NetworkDesign Design(ModelOptions options, ForecastSpec spec, bool withTemperature) =>
        new(
            options,
            options.Get(Inputs) == InputSet.Extended
                ? new ExtendedInputs(spec.Horizon, withTemperature)
                : new PublishedInputs(withCalendar: options.Get(Inputs) == InputSet.Calendar),
            cell,
            options.Get(Lookback),
            options.Get(Targets),
            options.Get(LinearUnits)
        );
}
