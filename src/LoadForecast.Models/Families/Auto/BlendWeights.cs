using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Families.Auto;

/// <summary>How much each model counts in the forecast, and in its quantiles, at some leads.</summary>
/// <param name="OfQuantiles">All zero if no model has quantiles of its own.</param>
internal sealed record BlendWeights(float[] OfForecast, float[] OfQuantiles)
{
    // Weights come in twentieths.
    private const int Picks = 20;

    // A smaller weight is as likely chance, and is not worth a second fit.
    private const int FewestPicks = 3;

    // Holdout days are few and alike, so weights stay this near to equal among the models that were picked at all.
    private const float Shrinkage = 0.2f;

    // How much the total's error counts beside the meters'. A retailer pays for it, but it rests on far fewer values.
    private const double WeightOfTotal = 0.5;

    /// <summary>Caruana's ensemble selection: again and again, add the model that most lowers the blend's loss on the holdout days.</summary>
    /// <param name="able">The models that have a forecast at every point.</param>
    public static BlendWeights Choose(IReadOnlyList<Holdout> holdouts, int[] able, HoldoutPoint[] points, bool isSmooth)
    {
        float[] Errors(int model, Func<Series[], Series> row) =>
            [
                .. points.Select(point =>
                    row(holdouts[model].Rows[(point.Meter.Id, point.Lead)])[point.Step] - point.Meter.Load[point.Step]
                ),
            ];
        Dictionary<string, float> sizes = points
            .Select(point => point.Meter)
            .DistinctBy(meter => meter.Id)
            .ToDictionary(meter => meter.Id, meter => meter.Load.MeanSize());
        int[][] totals =
        [
            .. points
                .Index()
                .GroupBy(point => (point.Item.Lead, point.Item.Step), point => point.Index)
                .Select(total => total.ToArray()),
        ];

        // Each model's errors are the meters', and then their sums.
        Dictionary<int, float[]> errors = able.ToDictionary(
            model => model,
            model =>
                Errors(model, rows => rows[Blend.PointRow(rows.Length, isSmooth)]) is var own
                    ? own.Concat(totals.Select(total => total.Sum(point => own[point]))).ToArray()
                    : []
        );
        float[] counts = [.. points.Select(point => isSmooth ? 1 : 1 / sizes[point.Meter.Id]), .. totals.Select(_ => 1f)];
        double Loss(int i, float error) => counts[i] * (isSmooth ? Math.Abs(error) : error * error);
        double Least(int first, int end) =>
            errors.Values.Min(model => Enumerable.Range(first, end - first).Sum(i => Loss(i, model[i])));
        double ofTotals = WeightOfTotal * Least(0, points.Length) / Least(points.Length, counts.Length);
        counts.AsSpan(points.Length).Fill(double.IsFinite(ofTotals) ? (float)ofTotals : 0);

        int[] withQuantiles = [.. able.Where(model => holdouts[model].Rows[(points[0].Meter.Id, points[0].Lead)].Length > 1)];
        float[] QuantileErrors(int model) =>
            [.. QuantileLevels.All.SelectMany((_, level) => Errors(model, rows => rows[1 + level]))];
        double[] levels = [.. QuantileLevels.All];
        return new BlendWeights(
            Select(holdouts.Count, errors, Loss),
            Select(holdouts.Count, withQuantiles.ToDictionary(model => model, QuantileErrors), (i, error) =>
                QuantileLevels.Pinball(levels[i / points.Length], error)
            )
        );
    }

    public static BlendWeights Even(IReadOnlyList<Holdout> holdouts)
    {
        bool[] hasQuantiles = [.. holdouts.Select(holdout => holdout.Rows.Values.Any(rows => rows.Length > 1))];
        return new BlendWeights(
            [.. holdouts.Select(_ => 1f / holdouts.Count)],
            [.. hasQuantiles.Select(has => has ? 1f / hasQuantiles.Count(other => other) : 0)]
        );
    }

    public static BlendWeights Mean(IReadOnlyList<BlendWeights> all) =>
        new(
            [.. all[0].OfForecast.Select((_, model) => all.Average(each => each.OfForecast[model]))],
            [.. all[0].OfQuantiles.Select((_, model) => all.Average(each => each.OfQuantiles[model]))]
        );

    private static float[] Select(int models, Dictionary<int, float[]> errors, Func<int, float, double> loss)
    {
        var picks = new int[models];
        var sums = new float[errors.Values.FirstOrDefault()?.Length ?? 0];
        for (int picked = 1; picked <= Picks && errors.Count > 0; picked++)
        {
            double LossWith(float[] added)
            {
                double total = 0;
                for (int i = 0; i < sums.Length; i++)
                {
                    total += loss(i, (sums[i] + added[i]) / picked);
                }

                return total;
            }

            int best = errors.Count == 1 ? errors.Keys.First() : errors.MinBy(model => LossWith(model.Value)).Key;
            picks[best]++;
            TensorPrimitives.Add(sums, errors[best], sums);
        }

        int[] kept = [.. picks.Select(count => count >= FewestPicks ? count : 0)];
        return
        [
            .. kept.Select(count =>
                count > 0 ? float.Lerp((float)count / kept.Sum(), 1f / kept.Count(other => other > 0), Shrinkage) : 0
            ),
        ];
    }
}

/// <summary>One reading of the holdout days, as it was forecast at one lead.</summary>
internal readonly record struct HoldoutPoint(MeterHistory Meter, int Lead, int Step);
