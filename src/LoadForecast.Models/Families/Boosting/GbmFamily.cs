using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Blocks;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Families.Boosting;

internal sealed class GbmFamily : IModelFamily
{
    public static readonly OptionSpec Trees = OptionSpec.Integer("trees", 400, 1, 20_000, "Number of trees.");

    private static readonly OptionSpec Leaves = OptionSpec.Integer("leaves", 63, 2, 1024, "Most leaves on a tree.");

    private static readonly OptionSpec LearningRate = OptionSpec.Number(
        "learning_rate",
        0.05,
        0.001,
        1,
        "How much of each tree is added."
    );

    public ModelDescriptor Descriptor { get; } =
        new(
            "gbm",
            "Boosted trees (LightGBM) across all meters, on lags, the calendar and the weather.",
            ModelDescriptor.BothHorizons,
            learns: true,
            Trees,
            Leaves,
            LearningRate,
            StepEncoder.Samples,
            CommonOptions.Explain,
            CommonOptions.Grouping.With("all")
        )
        {
            ServesAnySpan = true,
        };

    public double FitSeconds(ModelOptions options, FitSize size) =>
        Math.Min(size.Readings, options.Integer(StepEncoder.Samples))
        * (Pace.PerExample + (Pace.PerExampleAndTree * options.Integer(Trees)));

    public IFittedModel Fit(FitRequest request) =>
        LightGbm.LoadFault is { } fault
            ? throw new InputException($"{fault} Or choose auto or quantile-net, which work without it.")
            : new MaybeLearned(Learn(request));

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        MaybeLearned.Load(reader, () => new Fitted(StepEncoder.Load(reader, spec), Anchor.Load(reader), Forest.Load(reader)));

    private static Fitted? Learn(FitRequest request)
    {
        var encoder = StepEncoder.Fit(request);
        Examples examples = encoder.Draw(request with { Work = request.Work.Part(0, 0.1) });
        if (examples.Count == 0)
        {
            return null;
        }

        var anchor = Anchor.Fit(examples, ..LoadLags.Lags, request.Spec.Horizon, target => target);
        anchor.Apply(examples);
        float[] Column(Index column) => [.. Enumerable.Range(0, examples.Count).Select(i => examples[i][column])];
        float[] missed = Column(StepColumns.Target);
        TensorPrimitives.Subtract(missed, Column(StepColumns.Anchor), missed);
        float[] weights = Column(StepColumns.Weight);

        // The columns that the trees must not see are blanked, which spares a copy of the rest.
        for (int i = 0; i < examples.Count; i++)
        {
            examples[i][StepColumns.Offset..].Clear();
            examples[i][StepColumns.Meter] = 0;
        }

        string trees = LightGbm.Train(
            examples.Values,
            missed,
            weights,
            Settings(request, examples.Count),
            request.Options.Integer(Trees),
            request.Work.Part(0.1, 1)
        );
        return new Fitted(encoder, anchor, Forest.Parse(trees));
    }

    private static string Settings(FitRequest request, int examples) =>
        string.Join(
            ' ',
            FormattableString.Invariant(
                $"num_leaves={request.Options.Integer(Leaves)} learning_rate={request.Options.Number(LearningRate)} seed={request.Seed}"
            ),
            FormattableString.Invariant($"min_data_in_leaf={Math.Clamp(examples / 2000, 10, 1000)}"),
            "objective=regression max_bin=63 feature_fraction=0.4 bagging_fraction=0.5 bagging_freq=5 use_missing=false",
            // One thread, because fits already run side by side, and OpenMP's threads crawl when they share cores.
            "deterministic=true force_row_wise=true num_threads=1 verbosity=-1"
        );

    private sealed class Fitted(StepEncoder encoder, Anchor anchor, Forest forest) : IFittedModel
    {
        public IReadOnlyList<string> Notes => [.. encoder.Inputs.Weather.Notes()];

        public IReadOnlyList<WeatherMeasure> Weather => encoder.Inputs.Weather.Measures;

        public int? HistoryDays => StepInputs.MemoryDays;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests)
        {
            Examples examples = encoder.Encode(requests);
            anchor.Apply(examples);
            return StepColumns.Predictions(
                requests,
                [
                    .. forest
                        .Predict(examples)
                        .Select((missed, i) => StepColumns.Kwh(examples[i], examples[i][StepColumns.Anchor] + missed)),
                ]
            );
        }

        public void Save(BinaryWriter writer)
        {
            encoder.Save(writer);
            anchor.Save(writer);
            forest.Save(writer);
        }
    }
}
