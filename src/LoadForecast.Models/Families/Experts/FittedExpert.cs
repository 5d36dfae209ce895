using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.Experts;

/// <param name="regressions">For each meter, and last for one from outside the group.</param>
/// <param name="byDay">Only for smooth load.</param>
internal sealed class FittedExpert(
    StepEncoder encoder,
    ExpertTerms terms,
    ForecastTask task,
    SlotRegressions[] regressions,
    DayNetworks? byDay,
    StepNetworks byStep
) : IFittedModel
{
    private const float ShareOfDayNetworks = 0.6f;

    public IReadOnlyList<EpochLoss> LearningCurve => byStep.Curve;

    public IReadOnlyList<string> Notes => [.. terms.Weather.Notes()];

    public static FittedExpert Load(BinaryReader reader, ForecastTask task)
    {
        StepEncoder encoder = StepEncoder.Load(reader) with { ExtraColumns = ExpertMeter.Columns };
        return new FittedExpert(
            encoder,
            new ExpertTerms(encoder.Inputs.Weather, reader.ReadArray<float>(), encoder.Inputs.HasYear),
            task,
            reader.ReadEach(() => new SlotRegressions(reader.ReadArray<float>())),
            reader.ReadBoolean() ? DayNetworks.Load(reader) : null,
            StepNetworks.Load(reader)
        );
    }

    /// <summary>Shows the step networks each lag as a departure from the regression's forecast.</summary>
    public static void Centre(Examples steps)
    {
        for (int i = 0; i < steps.Count; i++)
        {
            Span<float> example = steps[i],
                lags = example[..StepInputs.LoadColumns];
            Compression.Mild.Compress(lags);
            example[StepColumns.Anchor] = Compression.Mild.Compress(example[StepColumns.Anchor]);
            TensorPrimitives.Subtract(lags, example[StepColumns.Anchor], lags);
        }
    }

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        [.. encoder.Scales.OfOneScale(requests).SelectMany(Together)];

    public void Save(BinaryWriter writer)
    {
        encoder.Save(writer);
        writer.WriteArray(terms.Knots);
        writer.WriteEach(regressions, each => writer.WriteArray(each.Coefficients));
        writer.Write(byDay is not null);
        byDay?.Save(writer);
        byStep.Save(writer);
    }

    private Prediction[] Together(ForecastRequest[] requests)
    {
        MeterHistory latest = requests[^1].Meter;
        var meter = new ExpertMeter(terms, latest, encoder.Scales.Of(latest), task, regressions[encoder.Scales.IndexOf(latest)]);
        Examples steps = encoder.Encode(requests, meter);
        Centre(steps);
        float[][] rows = byStep.Predict(steps);
        if (byDay is not null)
        {
            // Smooth load is forecast by its median, which outages pull least. All rows move part of the way to the day networks'.
            float[][] corrections = byDay.Predict(Examples.Of([.. requests.Select(meter.EncodeDay)]));
            float[] shifts = [.. requests.Zip(corrections, meter.Corrected).SelectMany(day => day.Values)];
            rows[0] = [.. rows[1 + QuantileLevels.P50]];
            TensorPrimitives.Subtract(shifts, rows[0], shifts);
            Array.ForEach(rows, row => TensorPrimitives.MultiplyAdd(shifts, ShareOfDayNetworks, row, row));
        }

        return StepColumns.Predictions(requests, rows);
    }
}
