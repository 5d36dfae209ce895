using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Blocks;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.QuantileNets;

internal sealed class QuantileNetFamily : IModelFamily
{
    public ModelDescriptor Descriptor { get; } =
        new(
            "quantile-net",
            "One network across all meters, which gives the mean and ordered quantiles.",
            ModelDescriptor.BothHorizons,
            learns: true,
            [
                NetworkOptions.Units.With(128),
                StepNetworks.Runs,
                StepNetworks.Epochs.With(25),
                StepNetworks.Steps.With(50_000),
                StepEncoder.Samples.With(2_000_000),
                .. StepNetworks.SharedOptions,
                CommonOptions.Explain,
                CommonOptions.Grouping.With(GroupingKind.All),
            ]
        )
        {
            ServesAnySpan = true,
        };

    public bool LearnsFromSample => true;

    public double FitSeconds(ModelOptions options, FitSize size) =>
        StepNetworks.FitSeconds(options, size, Pace.PerQuantileNetStep);

    public IFittedModel Fit(FitRequest request) => new MaybeLearned(Learn(request));

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        MaybeLearned.Load(reader, () =>
            new Fitted(StepEncoder.Load(reader, spec), Anchor.Load(reader), StepNetworks.Load(reader))
        );

    private static Fitted? Learn(FitRequest request)
    {
        var encoder = StepEncoder.Fit(request);
        using PackedExamples examples = encoder.Draw(request with { Work = request.Work.Part(0, 0.1) }, Compress);
        if (examples.Count == 0)
        {
            return null;
        }

        var anchor = Anchor.Fit(examples, ..LoadLags.Lags, request.Spec.Horizon, Compression.Mild.Compress);
        examples.Change(anchor.Apply);
        return new Fitted(encoder, anchor, StepNetworks.Fit(examples, request with { Work = request.Work.Part(0.1, 1) }));
    }

    private static void Compress(Examples examples)
    {
        for (int i = 0; i < examples.Count; i++)
        {
            Compression.Mild.Compress(examples[i][..LoadLags.Lags]);
        }
    }

    private sealed class Fitted(StepEncoder encoder, Anchor anchor, StepNetworks networks) : IFittedModel
    {
        public IReadOnlyList<EpochLoss> LearningCurve => networks.Curve;

        public IReadOnlyList<string> Notes => [.. encoder.Inputs.Weather.Notes()];

        public IReadOnlyList<WeatherMeasure> Weather => encoder.Inputs.Weather.Measures;

        public int? HistoryDays => encoder.Inputs.MemoryDays;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests)
        {
            Examples examples = encoder.Encode(requests);
            Compress(examples);
            anchor.Apply(examples);
            return StepColumns.Predictions(requests, networks.Predict(examples));
        }

        public void Save(BinaryWriter writer)
        {
            encoder.Save(writer);
            anchor.Save(writer);
            networks.Save(writer);
        }
    }
}
