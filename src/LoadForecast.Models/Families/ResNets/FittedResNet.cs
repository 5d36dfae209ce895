using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.ResNets;

/// <param name="Snapshots">The weights of every snapshot of every run.</param>
/// <param name="DropoutWeights">Those of the network that gives the intervals, or none.</param>
internal sealed record FittedResNet(
    ModelOptions Options,
    GroupScales Scales,
    ResNetInputs Inputs,
    float[][] Snapshots,
    float[] DropoutWeights,
    InherentNoise Noise
) : IFittedModel
{
    public IReadOnlyList<EpochLoss> LearningCurve { get; init; } = [];

    public IReadOnlyList<WeatherMeasure> Weather => Inputs.Weather.Measures;

    public IReadOnlyList<string> Notes { get; init; } = [];

    public static FittedResNet Load(BinaryReader reader, ModelOptions options) =>
        new(
            options,
            GroupScales.Load(reader),
            ResNetInputs.Load(reader),
            reader.ReadEach(reader.ReadArray<float>),
            reader.ReadArray<float>(),
            new InherentNoise(reader.ReadArray<float>(), reader.ReadSingle())
        )
        {
            LearningCurve = reader.ReadCurve(),
            Notes = reader.ReadEach(reader.ReadString),
        };

    public void Save(BinaryWriter writer)
    {
        Scales.Save(writer);
        Inputs.Save(writer);
        writer.WriteEach(Snapshots, writer.WriteArray);
        writer.WriteArray(DropoutWeights);
        writer.WriteArray(Noise.Variances);
        writer.Write(Noise.Beta);
        writer.WriteCurve(LearningCurve);
        writer.WriteEach(Notes, writer.Write);
    }

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        TargetDay.Forecast(
            new Rollout(Scales, (Inputs.DaysBack + 1) * Inputs.Slots, WholeDays: true, HasQuantiles: DropoutWeights.Length > 0),
            requests,
            Predict
        );

    private float[][][] Predict(TargetDay[] days)
    {
        Examples examples = Inputs.Encode(days);
        Graph graph = ResNetGraph.Of(Inputs, Options);
        float[] means = graph.MeanOutputs(Snapshots, examples);
        using KernelGraph? dropping =
            DropoutWeights.Length > 0
                ? new KernelGraph(ResNetGraph.Of(Inputs, Options, (float)Options.Get(ResNetOptions.Dropout)), DropoutWeights)
                : null;
        float[][] Rows(TargetDay day, int i)
        {
            DayScale dayScale = Inputs.ScaleOf(examples[i]);
            Scale scale = day.View.Scale;
            float[] kwh =
            [
                .. Enumerable.Range(i * graph.Output.Width, Inputs.Slots).Select(at => scale.Decode(dayScale.Decode(means[at]))),
            ];
            if (dropping is null)
            {
                return [kwh];
            }

            float[] spreads = DropoutSpreads(dropping, examples[i], seed: day.Start);
            return
            [
                kwh,
                .. QuantileLevels.All.Select(
                    (_, level) =>
                        kwh.Select(
                                (mean, slot) =>
                                    Noise.Quantile(level, mean, spreads[slot] * dayScale.Unit * scale.Unit, slot, scale)
                            )
                            .ToArray()
                ),
            ];
        }

        return [.. days.Select(Rows)];
    }

    // Seeded by the day, so that a forecast does not depend on which others are made with it.
    private float[] DropoutSpreads(KernelGraph network, ReadOnlySpan<float> example, int seed)
    {
        var copies = new Examples(example.Length, Options.Get(ResNetOptions.Passes));
        for (int pass = 0; pass < copies.Count; pass++)
        {
            example.CopyTo(copies[pass]);
        }

        network.Reseed(seed);
        float[] outputs = [.. network.Forward(copies, drops: true)];
        int width = outputs.Length / copies.Count;
        return
        [
            .. Enumerable
                .Range(0, Inputs.Slots)
                .Select(slot =>
                    TensorPrimitives.StdDev<float>([
                        .. Enumerable.Range(0, copies.Count).Select(pass => outputs[(pass * width) + slot]),
                    ])
                ),
        ];
    }
}
