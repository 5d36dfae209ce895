using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Blocks;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.Experts;

/// <param name="regressions">For each meter, and last for one from outside the group.</param>
/// <param name="carried">For a horizon of hours, how much of the latest errors is carried forward at each lead.</param>
/// <param name="byDay">Only for smooth load and a horizon of days. They correct the first day, when its readings are on time.</param>
internal sealed class FittedExpert(
    ExpertTerms terms,
    LeadRegressions[] regressions,
    Anchor? carried,
    DayNetworks? byDay,
    StepNetworks byStep
) : IFittedModel
{
    private const float ShareOfDayNetworks = 0.6f;

    public IReadOnlyList<EpochLoss> LearningCurve => byStep.Curve;

    public IReadOnlyList<string> Notes => [.. terms.Weather.Notes()];

    public IReadOnlyList<WeatherMeasure> Weather => terms.Weather.Measures;

    // The like day of earlier years may lie a month away, and has lags of its own.
    public int? HistoryDays => (PastErrors.MostYears * 366) + SameTimeLags.Month + StepInputs.LagDays;

    public static FittedExpert Load(StoredReader reader, ForecastSpec spec)
    {
        StepEncoder encoder = StepEncoder.Load(reader, spec) with { ExtraColumns = ExpertMeter.Columns };
        return new FittedExpert(
            new ExpertTerms(encoder, reader.ReadArray<float>()),
            reader.ReadEach(() => LeadRegressions.Load(reader)),
            spec.Horizon.IsInDays ? null : Anchor.Load(reader),
            reader.ReadBoolean() ? DayNetworks.Load(reader) : null,
            StepNetworks.Load(reader)
        );
    }

    /// <summary>Shows the step networks each lag as a departure from the regression's forecast.</summary>
    public static void Centre(Examples steps)
    {
        for (int i = 0; i < steps.Count; i++)
        {
            Span<float> example = steps[i];
            Span<float> lags = example[..LoadLags.Lags];
            Compression.Mild.Compress(lags);
            example[StepColumns.Anchor] = Compression.Mild.Compress(example[StepColumns.Anchor]);
            TensorPrimitives.Subtract(lags, example[StepColumns.Anchor], lags);
        }
    }

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        [.. terms.Encoder.Scales.OfOneScale(terms.Encoder.Served(requests)).SelectMany(Together)];

    public void Save(BinaryWriter writer)
    {
        terms.Encoder.Save(writer);
        writer.WriteArray(terms.Knots);
        writer.WriteEach(regressions, each => each.Save(writer));
        carried?.Save(writer);
        writer.Write(byDay is not null);
        byDay?.Save(writer);
        byStep.Save(writer);
    }

    private Prediction[] Together(ForecastRequest[] requests)
    {
        ForecastRequest latest = requests.MaxBy(request => request.Origin.Cutoff)!;
        var meter = ExpertMeter.Of(terms, latest, regressions[terms.Encoder.Scales.IndexOf(latest.Meter)]);
        Examples steps = terms.Encoder.Encode(requests, meter);
        Centre(steps);
        carried?.Apply(steps);
        float[][] rows = byStep.Predict(steps);
        if (byDay is null)
        {
            return StepColumns.Predictions(requests, rows);
        }

        // Smooth load is forecast by its median, which outages pull least. All rows move part of the way to the day networks'.
        rows[0] = [.. rows[1 + QuantileLevels.P50]];
        Prediction[] predictions = StepColumns.Predictions(requests, rows);
        if (requests.Zip(predictions).Where(each => each.First.Origin.Late == 0).ToArray() is [_, ..] onTime)
        {
            float[][] corrections = byDay.Predict(Examples.Of([.. onTime.Select(each => meter.EncodeDay(each.First))]));
            foreach (((ForecastRequest request, Prediction prediction), float[] correction) in onTime.Zip(corrections))
            {
                float[] shifts = meter.Corrected(request, correction);
                TensorPrimitives.Subtract(shifts, prediction.Values.AsSpan(0, shifts.Length), shifts);
                Array.ForEach(prediction.Rows, row =>
                    TensorPrimitives.MultiplyAdd(shifts, ShareOfDayNetworks, row.AsSpan(0, shifts.Length), row)
                );
            }
        }

        return predictions;
    }
}
