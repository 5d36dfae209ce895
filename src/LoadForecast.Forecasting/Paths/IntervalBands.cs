using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Paths;

/// <summary>Gives one path's kWh from a step on.</summary>
internal delegate void PathFiller(int path, int first, Span<float> kwh);

/// <summary>What the paths make of each step of a span.</summary>
/// <param name="Rows">The mean, and then each of <see cref="QuantileLevels.All"/>.</param>
public sealed record IntervalBands(IReadOnlyList<Series> Rows)
{
    private const int StepsAtOnce = 256;

    // A quantile is the mean of so many paths to either side of it, which is steadier than one path.
    private const int Neighbours = 10;

    public Series Mean => Rows[0];

    public Series Quantile(int level) => Rows[level + 1];

    internal static IntervalBands Of(LoadPaths paths) =>
        Of(paths.Span, paths.Floor, (path, first, kwh) => paths.Fill(path, first, kwh));

    internal static IntervalBands Of(StepRange span, float floor, PathFiller fill)
    {
        float[][] rows = [.. Enumerable.Range(0, 1 + QuantileLevels.All.Count).Select(_ => new float[span.End - span.First])];
        float[][] paths = [.. Enumerable.Range(0, LoadPaths.Count).Select(_ => new float[StepsAtOnce])];
        var values = new float[LoadPaths.Count];
        for (int first = span.First; first < span.End; first += StepsAtOnce)
        {
            int steps = Math.Min(StepsAtOnce, span.End - first);
            for (int path = 0; path < paths.Length; path++)
            {
                fill(path, first, paths[path].AsSpan(0, steps));
            }

            for (int i = 0, at = first - span.First; i < steps; i++, at++)
            {
                double sum = 0;
                for (int path = 0; path < paths.Length; path++)
                {
                    sum += values[path] = paths[path][i];
                }

                Array.Sort(values);
                rows[0][at] = Math.Max((float)(sum / values.Length), floor);
                for (int level = 0; level < QuantileLevels.All.Count; level++)
                {
                    rows[level + 1][at] = Math.Max(
                        TensorPrimitives.Average<float>(
                            values.AsSpan((int)(QuantileLevels.All[level] * values.Length) - Neighbours, 2 * Neighbours)
                        ),
                        floor
                    );
                }
            }
        }

        return new IntervalBands([.. rows.Select(row => new Series(span.First, row))]);
    }

    internal IntervalBands Times(float factor) => new([.. Rows.Select(row => row.Map((_, kwh) => factor * kwh))]);
}
