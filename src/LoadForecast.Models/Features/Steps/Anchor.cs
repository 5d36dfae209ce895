using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Models.Neural.Graphs;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Features.Steps;

/// <summary>A linear forecast from a step's load inputs. Trees and networks are poor at plain sums, so they learn only what it misses.</summary>
internal sealed record Anchor(float[] Coefficients)
{
    private const int MostRows = 100_000;

    /// <param name="encode">Brings a target to the scale of the inputs.</param>
    public static Anchor Fit(Examples examples, Func<float, float> encode)
    {
        int stride = (examples.Count + MostRows - 1) / MostRows,
            count = examples.Count / stride,
            width = Graph.Padded(StepInputs.LoadColumns + 1);
        (float[] rows, float[] targets, float[] weights) = (new float[count * width], new float[count], new float[count]);
        for (int i = 0; i < count; i++)
        {
            Span<float> example = examples[i * stride];
            example[..StepInputs.LoadColumns].CopyTo(rows.AsSpan(i * width));
            rows[(i * width) + StepInputs.LoadColumns] = 1;
            (targets[i], weights[i]) = (encode(example[StepColumns.Target]), example[StepColumns.Weight]);
        }

        return new Anchor(
            NormalEquations.Of(rows, targets, weights).Solve(penalty: 1 + (1e-4 * count))[..(StepInputs.LoadColumns + 1)]
        );
    }

    public static Anchor Load(BinaryReader reader) => new(reader.ReadArray<float>());

    public void Save(BinaryWriter writer) => writer.WriteArray(Coefficients);

    /// <summary>Fills in each example's anchor.</summary>
    public void Apply(Examples examples)
    {
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            example[StepColumns.Anchor] =
                Coefficients[^1] + TensorPrimitives.Dot<float>(Coefficients.AsSpan(..^1), example[..StepInputs.LoadColumns]);
        }
    }
}
