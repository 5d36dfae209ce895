using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.DeepNets;

internal enum UnitStart
{
    Relu,
    Rbm,
}

/// <summary>Ryu's perceptrons, which give a whole day at once: the deep one, and its rival with one hidden layer.</summary>
internal sealed class DeepNetFamily : IModelFamily
{
    private const int MostDays = 20_000;

    private static readonly OptionSpec<UnitStart> Init = OptionSpec.Choice<UnitStart>(
        "init",
        "ReLU units from a random start, or sigmoid units that start as stacked RBMs."
    );

    // Ryu gives no settings for the RBMs, so these were chosen here.
    private static readonly OptionSpec<int> RbmEpochs = OptionSpec.Integer(
        "rbm_epochs",
        10,
        1,
        1000,
        "Passes of contrastive divergence for each layer."
    );

    private static readonly OptionSpec<int> Window = OptionSpec.Integer(
        "window",
        5,
        1,
        14,
        "Earlier days of the same kind, business or off, that the network sees."
    );

    private static readonly OptionSpec<InputSet> Inputs = OptionSpec
        .Choice(
            "inputs",
            [InputSet.Extended, InputSet.Published],
            "extended takes load as a departure from the window's mean profile, and adds the day before and more of the calendar."
        )
        .With(InputSet.Extended, paper: InputSet.Published);

    private static readonly OptionSpec<LossKind> Loss = OptionSpec
        .Choice("loss", [LossKind.Mae, LossKind.Mse], "What training minimises.")
        .With(LossKind.Mae, paper: LossKind.Mse);

    private static readonly OptionSpec<int> Folds = OptionSpec.Integer(
        "folds",
        5,
        2,
        20,
        "Folds of the cross-validation that finds the stopping epoch."
    );

    private static readonly OptionSpec<bool> AverageFolds = OptionSpec
        .Boolean(
            "average_folds",
            true,
            "Forecast with the mean of the folds' networks, instead of training one more on all the days."
        )
        .With(true, paper: false);

    private static readonly OptionSpec<int> Batch = OptionSpec.Integer(
        "batch",
        1024,
        8,
        100_000,
        "Most days in each training step. Rprop needs many."
    );

    private readonly bool _isDeep;

    private DeepNetFamily(string id, string summary, bool isDeep)
    {
        _isDeep = isDeep;
        Descriptor = new(
            id,
            summary,
            ModelDescriptor.DayAhead,
            learns: true,
            [
                .. isDeep ? new OptionSpec[] { Init, RbmEpochs, NetworkOptions.Layers.With(4) } : [],
                NetworkOptions.Units.With(64, paper: 150),
                Window,
                Inputs,
                Loss,
                NetworkOptions.Epochs.With(300, paper: 1000),
                Folds,
                NetworkOptions.Patience.With(20, paper: 50),
                AverageFolds,
                Batch,
                NetworkOptions.Engine,
            ]
        );
    }

    public static DeepNetFamily Deep { get; } =
        new(
            "dnn",
            "A deep perceptron for each meter, on the latest days of the same kind and the day's weather (Ryu).",
            isDeep: true
        );

    public static DeepNetFamily Shallow { get; } =
        new("snn", "A perceptron with the inputs of dnn, but one hidden layer (Ryu's rival).", isDeep: false);

    public ModelDescriptor Descriptor { get; }

    public double FitSeconds(ModelOptions options, FitSize size)
    {
        int units = options.Get(NetworkOptions.Units);
        int weights =
            units * ((options.Get(Window) * size.StepsPerDay) + (_isDeep ? options.Get(NetworkOptions.Layers) * units : 0));
        int epochs = options.Get(NetworkOptions.Patience) is > 0 and var patience
            ? Math.Min(4 * patience, options.Get(NetworkOptions.Epochs))
            : options.Get(NetworkOptions.Epochs);
        return 7e-11 * weights * size.Meters * size.Days * epochs * options.Get(Folds);
    }

    public IFittedModel Fit(FitRequest request)
    {
        ModelOptions options = request.Options;
        bool extended = options.Get(Inputs) == InputSet.Extended;
        bool squared = options.Get(Loss) == LossKind.Mse;
        var scales = GroupScales.Fit(request.Meters, extended ? Scaling.Standard : Scaling.Peak);
        var inputs = new DeepNetInputs(
            request.Calendar.StepsPerDay,
            options.Get(Window),
            extended,
            WeatherInputs.Of(request.Meters, Enum.GetValues<WeatherMeasure>())
        );
        Examples examples = inputs.Encode(TargetDay.Draw(request, scales, daysBefore: 7, MostDays));
        Graph graph = GraphOf(inputs, options);
        Member[] members = Member.Start(graph, options.Get(Folds) + 1, request.Seed);
        if (_isDeep && options.Get(Init) == UnitStart.Rbm)
        {
            // It sees no target, so one pre-training serves every fold.
            Rbm.Pretrain(
                graph,
                members[0].Weights,
                examples,
                extended,
                options.Get(RbmEpochs),
                new Random(request.Seed),
                request.Work.Cancellation
            );
            members = [.. members.Select(member => member with { Weights = members[0].Weights })];
        }

        var training = new RpropTraining(
            examples,
            (outputs, example, gradient) => Error(outputs, inputs.Targets(example), gradient, squared),
            options.Get(Folds),
            options.Get(NetworkOptions.Epochs),
            options.Get(NetworkOptions.Patience),
            options.Get(Batch)
        );
        FoldResult[] folds = training.Run(graph, members[1..], options, request.Work.Part(0, 0.9));
        FoldResult[] kept = options.IsOn(AverageFolds)
            ? folds
            : (training with { Folds = 0, Epochs = (int)Math.Round(folds.Average(fold => fold.Epoch)) }).Run(
                graph,
                members[..1],
                options,
                request.Work.Part(0.9, 1)
            );
        return new Fitted(graph, scales, inputs, [.. kept.Select(fold => fold.Weights)], folds[0].Curve);
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec)
    {
        var scales = GroupScales.Load(reader);
        var inputs = DeepNetInputs.Load(reader);
        return new Fitted(GraphOf(inputs, options), scales, inputs, reader.ReadEach(reader.ReadArray<float>), reader.ReadCurve());
    }

    private static float Error(ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets, Span<float> gradient, bool squared)
    {
        float loss = 0;
        for (int slot = 0; slot < targets.Length; slot++)
        {
            float error = float.IsNaN(targets[slot]) ? 0 : outputs[slot] - targets[slot];
            gradient[slot] = squared ? error : Math.Sign(error);
            loss += gradient[slot] * error;
        }

        return loss / targets.Length;
    }

    private Graph GraphOf(DeepNetInputs inputs, ModelOptions options)
    {
        var graph = new Graph();
        Activation activation = _isDeep && options.Get(Init) == UnitStart.Relu ? Activation.Relu : Activation.Sigmoid;
        Node values = graph.Input(inputs.Columns);
        for (int layer = 0; layer < (_isDeep ? options.Get(NetworkOptions.Layers) : 1); layer++)
        {
            values = graph.Dense(options.Get(NetworkOptions.Units), activation, [values]);
        }

        graph.Dense(inputs.Slots, Activation.None, [values], gain: 0.1f);
        return graph;
    }

    private sealed class Fitted(Graph graph, GroupScales scales, DeepNetInputs inputs, float[][] networks, EpochLoss[] curve)
        : IFittedModel
    {
        public IReadOnlyList<EpochLoss> LearningCurve => curve;

        public IReadOnlyList<string> Notes =>
            [.. inputs.Weather.Notes(WeatherMeasure.Humidity, WeatherMeasure.Wind, WeatherMeasure.Sunshine)];

        public IReadOnlyList<WeatherMeasure> Weather => inputs.Weather.Measures;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
            TargetDay.Forecast(new Rollout(scales, (inputs.DaysBack + 2) * inputs.Slots, WholeDays: true), requests, Predict);

        public void Save(BinaryWriter writer)
        {
            scales.Save(writer);
            inputs.Save(writer);
            writer.WriteEach(networks, writer.WriteArray);
            writer.WriteCurve(curve);
        }

        private float[][][] Predict(TargetDay[] days)
        {
            Examples examples = inputs.Encode(days);
            float[] outputs = graph.MeanOutputs(networks, examples);
            float[] Kwh(int i) =>
                [
                    .. days[i]
                        .Steps.Select(
                            (_, slot) =>
                                days[i]
                                    .View.Scale.Decode(inputs.Decode(examples[i], slot, outputs[(i * graph.Output.Width) + slot]))
                        ),
                ];
            return [.. days.Select((_, i) => new[] { Kwh(i) })];
        }
    }
}
