using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.ResNets;

/// <summary>Chen's deep residual network: an ensemble of runs and snapshots, and one more network with dropout for the intervals.</summary>
internal sealed class ResNetFamily : IModelFamily
{
    // About a gigabyte of examples.
    private const int MostNumbers = 250_000_000;

    public ModelDescriptor Descriptor { get; } =
        new(
            "resnet-plus",
            "A small network for each hour, refined by a deep residual network (Chen). For smooth load.",
            ModelDescriptor.DayAhead,
            learns: true,
            ResNetOptions.All
        );

    public double FitSeconds(ModelOptions options, FitSize size) =>
        Pace.PerResNetReading
        * (options.Get(ResNetOptions.Runs) + Math.Min(options.Get(ResNetOptions.Passes), 1))
        * options.Get(ResNetOptions.Epochs)
        * (
            options.Get(ResNetOptions.Windows) is > 0 and var days
                ? Math.Min(days * size.StepsPerDay, size.Readings)
                : size.Readings
        );

    public IFittedModel Fit(FitRequest request) => FitWithHoldout(request).Model;

    public HoldoutFit FitWithHoldout(FitRequest request)
    {
        (IFittedModel model, Holdout holdout) = HoldoutFit.Of(request, FitEnsemble);
        return request.Options.Get(ResNetOptions.Passes) == 0 || holdout == Holdout.None
            ? new HoldoutFit(model, holdout)
            : AddNoise((FittedResNet)model, holdout, request);
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) => FittedResNet.Load(reader, options);

    private static HoldoutFit AddNoise(FittedResNet model, Holdout holdout, FitRequest request)
    {
        var noise = InherentNoise.Fit(holdout, request.Meters, model.Scales);
        return new HoldoutFit(model with { Noise = noise }, noise.AddTo(holdout, request.Meters, model.Scales));
    }

    private static FittedResNet FitEnsemble(FitRequest request)
    {
        ModelOptions options = request.Options;
        var scales = GroupScales.Fit(request.Meters, Scaling.Peak);
        var inputs = ResNetInputs.Fit(request, scales);
        Examples examples = inputs.Encode(TargetDay.Draw(request, scales, inputs.DaysBack, MostNumbers / inputs.InputColumns));
        bool wantsMape = options.Get(ResNetOptions.Loss) == LossKind.Mape;
        bool suitsMape = request.Meters.All(meter => IsClearOfZero(meter.Load, scales.Of(meter)));
        var loss = new RangeLoss(inputs, wantsMape && suitsMape, (float)options.Get(ResNetOptions.RangePenalty));

        AdamTraining training = Training(options, examples.Count);
        TrainedMember[] Train(float dropout, int runs, Work work)
        {
            Graph graph = ResNetGraph.Of(inputs, options, dropout);
            return training.Run(
                graph,
                Member.Start(graph, runs, Seeds.For(request.Seed, $"dropout {dropout > 0}")),
                examples,
                loss.Of,
                options,
                work
            );
        }

        (float Dropout, int Runs)[] parts =
        [
            (0, options.Get(ResNetOptions.Runs)),
            ((float)options.Get(ResNetOptions.Dropout), Math.Min(options.Get(ResNetOptions.Passes), 1)),
        ];
        TrainedMember[][] trained = request.Work.Map(
            parts,
            part => part.Runs,
            (part, work) => part.Runs > 0 ? Train(part.Dropout, part.Runs, work) : []
        );
        return new FittedResNet(
            options,
            scales,
            inputs,
            [.. trained[0].SelectMany(run => run.Snapshots)],
            trained[1] is [var extra] ? extra.Snapshots[^1] : [],
            InherentNoise.None
        )
        {
            LearningCurve = trained[0][0].Curve,
            Notes =
            [
                .. inputs.Notes(options),
                .. wantsMape && !suitsMape
                    ? ["The load comes near zero or below, so it learns from absolute errors, not from MAPE."]
                    : Array.Empty<string>(),
            ],
        };
    }

    private static bool IsClearOfZero(Series load, Scale scale) =>
        load.Measured().Count(reading => scale.Encode(reading.Value) < RangeLoss.NearZero) * 100 < load.Length;

    private static AdamTraining Training(ModelOptions options, int days)
    {
        int batch = Math.Min(options.Get(ResNetOptions.Batch), Math.Max(1, days / 4));
        int perEpoch = options.Get(ResNetOptions.Windows) is > 0 and var cap ? Math.Min(cap, days) : days;
        IEnumerable<int> epochs = Enumerable
            .Range(0, options.Get(ResNetOptions.Snapshots))
            .Select(before => options.Get(ResNetOptions.Epochs) - (before * options.Get(ResNetOptions.SnapshotGap)))
            .Where(epoch => epoch > 0);
        return new AdamTraining(
            batch,
            (float)options.Get(ResNetOptions.LearningRate),
            options.IsOn(ResNetOptions.Anneal),
            (float)options.Get(ResNetOptions.WeightDecay),
            [.. epochs.Reverse().Select(epoch => epoch * ((perEpoch + batch - 1) / batch))]
        );
    }
}
