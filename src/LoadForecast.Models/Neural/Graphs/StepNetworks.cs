using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural.Torch;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>The sizes of a perceptron over a step's inputs, with learned rows for its slot, weekday and meter.</summary>
internal readonly record struct StepNetworkShape(int Inputs, int Slots, int Meters, int Layers, int Units, float Dropout)
{
    private const int MeterUnits = 16;

    public Graph Build()
    {
        var graph = new Graph();

        // One more meter stands for all that were not seen in training.
        Node[] inputs = [graph.Input(Inputs), graph.Lookup(Slots, 8), graph.Lookup(7, 4), graph.Lookup(Meters + 1, MeterUnits)];
        Node hidden = graph.Dropout(graph.Dense(Units, Activation.Silu, inputs), Dropout);
        for (int layer = 1; layer < Layers; layer++)
        {
            hidden = graph.Sum(hidden, graph.Dropout(graph.Dense(Units, Activation.Silu, [hidden]), Dropout));
        }

        graph.Dense(QuantileHead.Outputs, Activation.None, [hidden], gain: 0.1f);
        return graph;
    }
}

/// <summary>An ensemble of networks that correct each example's anchor into a mean and quantiles.</summary>
internal sealed record StepNetworks(
    StepNetworkShape Shape,
    Standardiser Standardiser,
    QuantileHead Head,
    float[][] Members,
    EpochLoss[] Curve
)
{
    public static readonly OptionSpec<int> Runs = OptionSpec.Integer(
        "runs",
        2,
        1,
        32,
        "Networks that are trained from different starts, and averaged."
    );

    public static readonly OptionSpec<int> Epochs = NetworkOptions.Epochs with
    {
        Help = "Passes over the readings, unless that would exceed steps.",
    };

    public static readonly OptionSpec<int> Steps = OptionSpec.Integer(
        "steps",
        20_000,
        1,
        10_000_000,
        "Most training steps for each network."
    );

    private static readonly OptionSpec<int> Batch = OptionSpec.Integer("batch", 256, 1, 8192, "Readings in each training step.");

    private static readonly OptionSpec<double?> Dropout = OptionSpec.NumberOrAuto(
        "dropout",
        value: null,
        0,
        0.9,
        "Share of hidden units that are dropped in training; auto drops more the fewer the readings."
    );

    private static readonly OptionSpec<double> LearningRate = NetworkOptions.LearningRate.With(0.004);

    private static readonly OptionSpec<double> WeightDecay = NetworkOptions.WeightDecay.With(0.3);

    /// <summary>The options whose defaults are the same wherever these networks are used.</summary>
    public static readonly OptionSpec[] SharedOptions =
    [
        NetworkOptions.Layers,
        Batch,
        LearningRate,
        WeightDecay,
        Dropout,
        NetworkOptions.Engine,
    ];

    private const double LargestDecay = 0.3;

    // This share of the examples trains the row of the unseen meter.
    private const double UnseenShare = 0.05;

    private readonly Graph _graph = Shape.Build();

    /// <summary>Standardises the examples in place.</summary>
    public static StepNetworks Fit(PackedExamples examples, FitRequest request)
    {
        ModelOptions options = request.Options;
        var shape = new StepNetworkShape(
            examples.Columns - StepColumns.Count,
            request.Calendar.StepsPerDay,
            request.Meters.Count,
            options.Get(NetworkOptions.Layers),
            options.Get(NetworkOptions.Units),
            (float?)options.Get(Dropout) ?? DropoutFor(examples.Count, request.Spec)
        );
        var standardiser = Standardiser.Of(examples, shape.Inputs);
        examples.Change(standardiser.Apply);
        var random = new Random(Seeds.For(request.Seed, "unseen"));
        for (int i = 0; i < examples.Count; i++)
        {
            examples[i][StepColumns.Meter] = random.NextDouble() < UnseenShare ? shape.Meters : examples[i][StepColumns.Meter];
        }

        Graph graph = shape.Build();
        var head = QuantileHead.Fit(examples);
        int batch = Math.Min(options.Get(Batch), Math.Max(1, examples.Count / 16));
        int steps = (int)Math.Min(options.Get(Steps), (long)options.Get(Epochs) * examples.Count / batch);
        double rate = options.Get(LearningRate);
        double decay = Math.Min(options.Get(WeightDecay) * batch / examples.Count / rate, LargestDecay);
        TrainedMember[] trained = new AdamTraining(batch, (float)rate, Anneals: true, (float)decay, [steps]).Run(
            graph,
            Member.Start(graph, options.Get(Runs), request.Seed),
            examples,
            head.Loss,
            options,
            request.Work,
            device => new TorchQuantileLoss(head, device)
        );
        return new StepNetworks(shape, standardiser, head, [.. trained.Select(member => member.Snapshots[0])], trained[0].Curve);
    }

    public static double FitSeconds(ModelOptions options, FitSize size, double perStep)
    {
        double examples = Math.Min(size.Readings, options.Get(StepEncoder.Samples));
        return (Pace.PerExample * examples)
            + (perStep * options.Get(Runs) * Math.Min(options.Get(Steps), options.Get(Epochs) * examples / options.Get(Batch)));
    }

    public static StepNetworks Load(BinaryReader reader) =>
        new(
            reader.ReadArray<StepNetworkShape>()[0],
            Standardiser.Load(reader),
            QuantileHead.Load(reader),
            reader.ReadEach(reader.ReadArray<float>),
            reader.ReadCurve()
        );

    public void Save(BinaryWriter writer)
    {
        writer.WriteArray([Shape]);
        Standardiser.Save(writer);
        Head.Save(writer);
        writer.WriteEach(Members, writer.WriteArray);
        writer.WriteCurve(Curve);
    }

    /// <summary>Rows of kWh, with a value for each example: the mean, then the quantiles. It standardises the examples in place.</summary>
    public float[][] Predict(Examples examples)
    {
        Standardiser.Apply(examples);
        return Head.Read(_graph.MeanOutputs(Members, examples), examples);
    }

    // The steps of one span share most of their inputs, so they teach less than as many steps from different origins.
    private static float DropoutFor(int examples, ForecastSpec spec) =>
        Math.Clamp(0.04f * MathF.Log2((spec.Horizon == Horizon.Next ? 1.5e6f : 1.5e7f) / examples), 0, 0.25f);
}
