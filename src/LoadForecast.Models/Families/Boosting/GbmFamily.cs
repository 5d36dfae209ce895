using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Blocks;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Families.Boosting;

internal sealed class GbmFamily : IModelFamily
{
    public static readonly OptionSpec<int> Trees = OptionSpec.Integer("trees", 400, 1, 20_000, "Number of trees.");

    public static readonly OptionSpec<bool> Responses = OptionSpec.Boolean(
        "responses",
        true,
        "Start from each meter's response to the weather, where the load is smooth or exports."
    );

    private static readonly OptionSpec<int> Leaves = OptionSpec.Integer("leaves", 63, 2, 1024, "Most leaves on a tree.");

    private static readonly OptionSpec<double> LearningRate = OptionSpec.Number(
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
            Responses,
            StepEncoder.Samples,
            CommonOptions.Explain,
            CommonOptions.Grouping.With(GroupingKind.All)
        )
        {
            ServesAnySpan = true,
        };

    public bool LearnsFromSample => true;

    public double FitSeconds(ModelOptions options, FitSize size) =>
        Math.Min(size.Readings, options.Get(StepEncoder.Samples))
        * (Pace.PerExample + (Pace.PerExampleAndTree * options.Get(Trees)));

    public IFittedModel Fit(FitRequest request) =>
        LightGbm.LoadFault is { } fault
            ? throw new InputException($"{fault} Or choose auto or quantile-net, which work without it.")
            : new MaybeLearned(Learn(request));

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        MaybeLearned.Load(reader, () => FittedTrees.Load(reader, spec));

    private static FittedTrees? Learn(FitRequest request)
    {
        var encoder = StepEncoder.Fit(request);
        GroupResponses? responses = null;
        if (request.Options.IsOn(Responses) && LoadCharacter.SuitsResponses(request))
        {
            request = request with { Meters = [.. request.Meters.Select(encoder.Scales.WithoutFaults)] };
            responses = GroupResponses.Fit(encoder.Scales, request with { Work = request.Work.Part(0, 0.05) });
            encoder = encoder with { ExtraColumns = ResponseInputs.Columns };
        }

        using PackedExamples examples = encoder.Draw(
            request with
            {
                Work = request.Work.Part(0.05, 0.1),
            },
            FittedTrees.Centre,
            meter => responses?.InputsOf(meter)
        );
        if (examples.Count == 0)
        {
            return null;
        }

        var anchor = Anchor.Fit(examples, ..LoadLags.Lags, request.Spec.Horizon, target => target);
        examples.Change(anchor.Apply);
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
            examples,
            missed,
            weights,
            Settings(request, examples.Count),
            request.Options.Get(Trees),
            request.Work.Part(0.1, 1)
        );
        return new FittedTrees(encoder, responses, anchor, Forest.Parse(trees));
    }

    private static string Settings(FitRequest request, int examples) =>
        string.Join(
            ' ',
            FormattableString.Invariant(
                $"num_leaves={request.Options.Get(Leaves)} learning_rate={request.Options.Get(LearningRate)} seed={request.Seed}"
            ),
            FormattableString.Invariant($"min_data_in_leaf={Math.Clamp(examples / 2000, 10, 1000)}"),
            "objective=regression max_bin=63 feature_fraction=0.4 bagging_fraction=0.5 bagging_freq=5 use_missing=false",
            // One thread, because fits already run side by side, and OpenMP's threads crawl when they share cores.
            "deterministic=true force_col_wise=true num_threads=1 verbosity=-1"
        );
}
