using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Response;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Blocks;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Families.Boosting;

/// <param name="responses">The first forecast, where the load suits them. The anchor corrects it by the lags, and the trees add what is left.</param>
internal sealed class FittedTrees(StepEncoder encoder, GroupResponses? responses, Anchor anchor, Forest forest) : IFittedModel
{
    public IReadOnlyList<string> Notes => [.. encoder.Inputs.Weather.Notes()];

    public IReadOnlyList<WeatherMeasure> Weather => encoder.Inputs.Weather.Measures;

    public int? HistoryDays => Math.Max(encoder.Inputs.MemoryDays, responses is null ? 0 : ResponseRun.HistoryDays);

    // Version 1 of a fitted model has no responses.
    public static FittedTrees Load(StoredReader reader, ForecastSpec spec)
    {
        var encoder = StepEncoder.Load(reader, spec);
        GroupResponses? responses =
            reader.Version >= 2 && reader.ReadBoolean() ? GroupResponses.Load(encoder.Scales, reader) : null;
        return new FittedTrees(
            encoder with
            {
                ExtraColumns = responses is null ? 0 : ResponseInputs.Columns,
            },
            responses,
            Anchor.Load(reader),
            Forest.Load(reader)
        );
    }

    /// <summary>Shows each lag as a departure from the first forecast, if there is one.</summary>
    public static void Centre(Examples examples)
    {
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> lags = examples[i][..LoadLags.Lags];
            TensorPrimitives.Subtract(lags, examples[i][StepColumns.Anchor], lags);
        }
    }

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        responses is null
            ? Together(requests, extra: null)
            :
            [
                .. encoder
                    .Scales.OfOneScale(encoder.Scales.WithoutFaults(requests))
                    .SelectMany(some => Together(some, responses.InputsOf(some[0].Meter))),
            ];

    public void Save(BinaryWriter writer)
    {
        encoder.Save(writer);
        writer.Write(responses is not null);
        responses?.Save(writer);
        anchor.Save(writer);
        forest.Save(writer);
    }

    private Prediction[] Together(IReadOnlyList<ForecastRequest> requests, IExtraInputs? extra)
    {
        Examples examples = encoder.Encode(requests, extra);
        Centre(examples);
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
}
