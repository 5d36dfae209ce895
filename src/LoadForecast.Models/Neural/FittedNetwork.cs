using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Cpu;

namespace LoadForecast.Models.Neural;

/// <summary>A trained network. It always forecasts on the kernel, so it needs neither the device that trained it nor libtorch.</summary>
internal sealed class FittedNetwork(
    NetworkDesign design,
    GroupScales scales,
    NetworkShape shape,
    float[] weights,
    EpochLoss[] curve
) : IFittedModel
{
    private const int BatchSize = 16;

    public IReadOnlyList<EpochLoss> LearningCurve => curve;

    public IReadOnlyList<WeatherMeasure> Weather => design.Inputs.UsesTemperature ? [WeatherMeasure.Temperature] : [];

    /// <param name="design">Makes the design again, given whether its inputs had the temperature.</param>
    public static FittedNetwork Load(BinaryReader reader, Func<bool, NetworkDesign> design) =>
        new(
            design(reader.ReadBoolean()),
            GroupScales.Load(reader),
            NetworkShape.Load(reader),
            reader.ReadArray<float>(),
            reader.ReadCurve()
        );

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests)
    {
        int memory = design.Lookback + design.Inputs.Memory(requests[0].Meter.Calendar);
        var rollout = new Rollout(scales, memory, design.Inputs.WholeDays, design.Objective.HasQuantiles);
        using var network = new KernelNetwork(shape, weights);
        SequenceBatch batch = design.NewBatch(scales, targets: 1, BatchSize);
        return rollout.Forecast(requests, targets =>
        {
            var forecasts = new float[targets.Count * rollout.Width];
            int done = 0;
            foreach (Target[] chunk in targets.Chunk(BatchSize))
            {
                ReadOnlySpan<float> outputs = network.Forward(Fill(batch, chunk));
                for (int i = 0; i < chunk.Length; i++, done++)
                {
                    design.Objective.Decode(
                        outputs[(i * shape.Output.Width)..],
                        chunk[i].View.Scale,
                        forecasts.AsSpan(done * rollout.Width, rollout.Width)
                    );
                }
            }

            return forecasts;
        });
    }

    public CellStates? CellStates(MeterHistory meter, int first, int end)
    {
        if (shape.Cell != Cell.Lstm)
        {
            return null;
        }

        var view = new LoadView(meter, meter.Load, scales.Of(meter));
        Target[] targets = [.. Enumerable.Range(first, end - first).Select(step => new Target(view, step))];
        using var network = new KernelNetwork(shape, weights);
        network.Forward(Fill(design.NewBatch(scales, targets: 1, targets.Length), targets));
        return new CellStates(first, [.. Enumerable.Range(0, targets.Length).Select(network.CellsOf)]);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(design.Inputs.UsesTemperature);
        scales.Save(writer);
        shape.Save(writer);
        writer.WriteArray(weights);
        writer.WriteCurve(curve);
    }

    private SequenceBatch Fill(SequenceBatch batch, Target[] targets)
    {
        batch.Count = targets.Length;
        foreach ((int sequence, (LoadView view, int last)) in targets.Index())
        {
            // Through a day, each window is the one before it, moved on by a step.
            bool followsOn =
                sequence > 0 && ReferenceEquals(targets[sequence - 1].View, view) && targets[sequence - 1].Step == last - 1;
            for (int at = 0; at < batch.Steps; at++)
            {
                if (followsOn && at + 1 < batch.Steps)
                {
                    batch.NumbersAt(at + 1, sequence - 1).CopyTo(batch.NumbersAt(at, sequence));
                    batch.CategoriesAt(at + 1, sequence - 1).CopyTo(batch.CategoriesAt(at, sequence));
                }
                else
                {
                    design.Inputs.Encode(
                        view,
                        last - batch.Steps + 1 + at,
                        batch.NumbersAt(at, sequence),
                        batch.CategoriesAt(at, sequence)
                    );
                }
            }

            design.MarkMeter(batch, sequence, view.Calendar, scales.IndexOf(view.Meter));
        }

        return batch;
    }
}
