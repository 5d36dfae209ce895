using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Features.Steps;

/// <summary>A linear forecast from a run of a step's inputs. Trees and networks are poor at plain sums, so they learn only what it misses.</summary>
/// <param name="ByBand">Coefficients for each band of leads, since the latest readings count for less the older they are. The last serves all further ones.</param>
/// <param name="FirstColumn">Where the run starts. The coefficients say how long it is, and end with a constant.</param>
internal sealed record Anchor(float[][] ByBand, int FirstColumn)
{
    private const int MostRows = 100_000;
    private const int FewestRows = 500;

    private const double PenaltyPerVariance = 100;

    /// <summary>Learns what the examples' present anchors miss.</summary>
    /// <param name="encode">Brings a target to the scale of the inputs.</param>
    public static Anchor Fit(PackedExamples examples, Range columns, Horizon horizon, Func<float, float> encode)
    {
        ILookup<int, int> rows = Enumerable.Range(0, examples.Count).ToLookup(i => (int)examples[i][StepColumns.LeadBand]);

        // A band with few examples takes in its neighbours'.
        int[] Around(int band)
        {
            List<int> taken = [];
            foreach (
                IGrouping<int, int> near in rows.OrderBy(other => Math.Abs(other.Key - band - 0.25))
                    .TakeWhile(_ => taken.Count < FewestRows)
            )
            {
                taken.AddRange(near);
            }

            return [.. taken];
        }

        return new Anchor(
            [
                .. Enumerable
                    .Range(0, rows.Max(band => band.Key) + 1)
                    .Select(band => Fit(examples, Around(band), columns, horizon, encode)),
            ],
            columns.Start.Value
        );
    }

    // Version 1 of a fitted model has one band.
    public static Anchor Load(StoredReader reader) =>
        reader.Version < 2
            ? new([reader.ReadArray<float>()], 0)
            : new(reader.ReadEach(reader.ReadArray<float>), reader.ReadInt32());

    public void Save(BinaryWriter writer)
    {
        writer.WriteEach(ByBand, writer.WriteArray);
        writer.Write(FirstColumn);
    }

    /// <summary>Adds its forecast to each example's anchor.</summary>
    public void Apply(Examples examples)
    {
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            float[] coefficients = ByBand[Math.Min((int)example[StepColumns.LeadBand], ByBand.Length - 1)];
            example[StepColumns.Anchor] +=
                coefficients[^1]
                + TensorPrimitives.Dot<float>(coefficients.AsSpan(..^1), example.Slice(FirstColumn, coefficients.Length - 1));
        }
    }

    private static float[] Fit(PackedExamples examples, int[] chosen, Range columns, Horizon horizon, Func<float, float> encode)
    {
        int inputs = columns.GetOffsetAndLength(examples.Columns).Length;
        int stride = (chosen.Length + MostRows - 1) / MostRows;
        int count = chosen.Length / stride;
        int width = Graph.Padded(inputs + 1);
        float[] rows = new float[count * width];
        float[] targets = new float[count];
        float[] weights = new float[count];
        Span<float> example = new float[examples.Columns];
        for (int i = 0; i < count; i++)
        {
            examples.Read([chosen[i * stride]], example);
            example[columns].CopyTo(rows.AsSpan(i * width));
            rows[(i * width) + inputs] = 1;
            (targets[i], weights[i]) = (
                encode(example[StepColumns.Target]) - example[StepColumns.Anchor],
                example[StepColumns.Weight]
            );
        }

        var equations = NormalEquations.Of(rows, targets, weights);
        double penalty = 1 + (1e-4 * count);
        float[] first = NormalEquations.Sum([equations]).Solve(penalty);
        if (horizon.IsInDays)
        {
            return first[..(inputs + 1)];
        }

        // Within hours, smooth load moves by a few percent, and a penalty that suits homes would blur its latest readings.
        double variance = Enumerable
            .Range(0, count)
            .Average(i =>
                weights[i] * Math.Pow(targets[i] - TensorPrimitives.Dot<float>(first, rows.AsSpan(i * width, width)), 2)
            );
        return equations.Solve(Math.Clamp(PenaltyPerVariance * variance, penalty / 100, penalty))[..(inputs + 1)];
    }
}
