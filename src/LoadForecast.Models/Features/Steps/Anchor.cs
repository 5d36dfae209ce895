using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Models.Features.Blocks;
using LoadForecast.Models.Neural.Graphs;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Features.Steps;

/// <summary>A linear forecast from a step's load inputs. Trees and networks are poor at plain sums, so they learn only what it misses.</summary>
/// <param name="ByBand">Coefficients for each band of leads, since the latest readings count for less the older they are. The last serves all further ones.</param>
internal sealed record Anchor(float[][] ByBand)
{
    private const int MostRows = 100_000,
        FewestRows = 500;

    /// <param name="encode">Brings a target to the scale of the inputs.</param>
    public static Anchor Fit(Examples examples, Func<float, float> encode)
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

        return new Anchor([
            .. Enumerable.Range(0, rows.Max(band => band.Key) + 1).Select(band => Fit(examples, Around(band), encode)),
        ]);
    }

    // Version 1 of a fitted model has one band.
    public static Anchor Load(StoredReader reader) =>
        new(reader.Version < 2 ? [reader.ReadArray<float>()] : reader.ReadEach(reader.ReadArray<float>));

    public void Save(BinaryWriter writer) => writer.WriteEach(ByBand, writer.WriteArray);

    /// <summary>Fills in each example's anchor.</summary>
    public void Apply(Examples examples)
    {
        for (int i = 0; i < examples.Count; i++)
        {
            Span<float> example = examples[i];
            float[] coefficients = ByBand[Math.Min((int)example[StepColumns.LeadBand], ByBand.Length - 1)];
            example[StepColumns.Anchor] =
                coefficients[^1] + TensorPrimitives.Dot<float>(coefficients.AsSpan(..^1), example[..LoadLags.Lags]);
        }
    }

    private static float[] Fit(Examples examples, int[] chosen, Func<float, float> encode)
    {
        int stride = (chosen.Length + MostRows - 1) / MostRows,
            count = chosen.Length / stride,
            width = Graph.Padded(LoadLags.Lags + 1);
        (float[] rows, float[] targets, float[] weights) = (new float[count * width], new float[count], new float[count]);
        for (int i = 0; i < count; i++)
        {
            Span<float> example = examples[chosen[i * stride]];
            example[..LoadLags.Lags].CopyTo(rows.AsSpan(i * width));
            rows[(i * width) + LoadLags.Lags] = 1;
            (targets[i], weights[i]) = (encode(example[StepColumns.Target]), example[StepColumns.Weight]);
        }

        return NormalEquations.Of(rows, targets, weights).Solve(penalty: 1 + (1e-4 * count))[..(LoadLags.Lags + 1)];
    }
}
