using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Families.Auto;

/// <summary>How much each model counts in the forecast, and in its quantiles.</summary>
/// <param name="OfQuantiles">All zero if no model has quantiles of its own.</param>
/// <param name="IsSmooth">
/// For smooth load the forecast is the median, which outages pull least. For noisy load it is the mean, so that forecasts add up
/// without bias.
/// </param>
internal sealed record Blend(float[] OfForecast, float[] OfQuantiles, bool IsSmooth)
{
    // Weights come in twentieths.
    private const int Picks = 20;

    // A few weights need no more meters, times their leads, than these to be judged on.
    private const int MostMeters = 500;

    // A smaller weight is as likely chance, and is not worth a second fit.
    private const int FewestPicks = 3;

    // Holdout days are few and alike, so weights stay this near to equal among the models that were picked at all.
    private const float Shrinkage = 0.2f;

    /// <summary>Caruana's ensemble selection: again and again, add the model that most lowers the blend's loss on the holdout days.</summary>
    public static Blend Choose(IReadOnlyList<Holdout> holdouts, IReadOnlyList<MeterHistory> meters, bool isSmooth)
    {
        // A model that learned nothing has no forecasts. The others are judged where all of them have one.
        int[] able =
        [
            .. Enumerable.Range(0, holdouts.Count).Where(model => holdouts[model].Rows.Values.Any(rows => !rows[0].IsEmpty)),
        ];
        int leads = 1 + holdouts.SelectMany(holdout => holdout.Rows.Keys).Select(key => key.Lead).DefaultIfEmpty().Max();
        (MeterHistory Meter, int Lead, int Step)[] points =
        [
            .. from meter in meters.Where((_, i) => i % (1 + (meters.Count * leads / MostMeters)) == 0)
            from lead in Enumerable.Range(0, able.Length > 0 ? leads : 0)
            let forecasts = able.Select(model => holdouts[model].Values(meter.Id, lead)).ToArray()
            from reading in meter.Load.Between(forecasts[0].First, forecasts[0].End).Measured()
            where forecasts.All(forecast => float.IsFinite(forecast[reading.Step]))
            select (meter, lead, reading.Step),
        ];
        if (points.Length == 0)
        {
            return Even(holdouts, isSmooth);
        }

        float[] Errors(int model, Func<Series[], Series> row) =>
            [
                .. points.Select(point =>
                    row(holdouts[model].Rows[(point.Meter.Id, point.Lead)])[point.Step] - point.Meter.Load[point.Step]
                ),
            ];
        Dictionary<string, float> sizes = meters.ToDictionary(meter => meter.Id, meter => meter.Load.MeanSize());
        float[] perSize = [.. points.Select(point => 1 / sizes[point.Meter.Id])];
        float[] ofForecast = Select(
            holdouts.Count,
            able.ToDictionary(model => model, model => Errors(model, rows => rows[PointRow(rows.Length, isSmooth)])),
            (i, error) => isSmooth ? Math.Abs(error) : error * error * perSize[i]
        );

        int[] withQuantiles = [.. able.Where(model => holdouts[model].Rows[(points[0].Meter.Id, points[0].Lead)].Length > 1)];
        float[] QuantileErrors(int model) =>
            [.. QuantileLevels.All.SelectMany((_, level) => Errors(model, rows => rows[1 + level]))];
        double[] levels = [.. QuantileLevels.All];
        return new Blend(
            ofForecast,
            Select(holdouts.Count, withQuantiles.ToDictionary(model => model, QuantileErrors), (i, error) =>
                QuantileLevels.Pinball(levels[i / points.Length], error)
            ),
            isSmooth
        );
    }

    public static Blend Even(IReadOnlyList<Holdout> holdouts, bool isSmooth)
    {
        bool[] hasQuantiles = [.. holdouts.Select(holdout => holdout.Rows.Values.Any(rows => rows.Length > 1))];
        return new Blend(
            [.. holdouts.Select(_ => 1f / holdouts.Count)],
            [.. hasQuantiles.Select(has => has ? 1f / hasQuantiles.Count(other => other) : 0)],
            isSmooth
        );
    }

    public bool Uses(int model) => OfForecast[model] > 0 || OfQuantiles[model] > 0;

    /// <summary>The same blend, of only the models that it uses.</summary>
    public Blend WithoutUnused() =>
        this with
        {
            OfForecast = [.. OfForecast.Where((_, model) => Uses(model))],
            OfQuantiles = [.. OfQuantiles.Where((_, model) => Uses(model))],
        };

    /// <param name="models">Each one's rows for the same steps: the forecasts, then any quantiles.</param>
    public float[][] Of(IReadOnlyList<float[][]> models)
    {
        float[] Mix(float[] weights, Func<float[][], int> row) =>
            [
                .. models[0]
                    [0]
                    .Select(
                        (_, i) =>
                        {
                            // A model with no forecast for a step leaves it to the others.
                            (float sum, float total) = (0, 0);
                            for (int model = 0; model < weights.Length; model++)
                            {
                                float kwh = models[model].ElementAtOrDefault(row(models[model]))?[i] ?? float.NaN;
                                (sum, total) = float.IsFinite(kwh)
                                    ? (sum + (weights[model] * kwh), total + weights[model])
                                    : (sum, total);
                            }

                            return sum / total;
                        }
                    ),
            ];

        float[] forecast = Mix(OfForecast, rows => PointRow(rows.Length, IsSmooth));
        if (OfQuantiles.Sum() == 0)
        {
            return [forecast];
        }

        // The blended median is better than any one model's, so the quantiles move over to it.
        float[] median = Mix(OfQuantiles, _ => 1 + QuantileLevels.P50);
        return
        [
            forecast,
            .. QuantileLevels.All.Select(
                (_, level) =>
                    Mix(OfQuantiles, _ => 1 + level).Select((kwh, i) => IsSmooth ? kwh + forecast[i] - median[i] : kwh).ToArray()
            ),
        ];
    }

    /// <summary>The blend's own holdout.</summary>
    public Holdout Of(IReadOnlyList<Holdout> holdouts) =>
        new(
            holdouts[0]
                .Rows.Keys.ToDictionary(
                    key => key,
                    key =>
                    {
                        Series any = Series.Overlay(holdouts.Select(holdout => holdout.Rows[key][0]));
                        return Of([
                                .. holdouts.Select(holdout =>
                                    holdout.Rows[key].Select(row => row.ValuesBetween(any.First, any.End)).ToArray()
                                ),
                            ])
                            .Select(row => new Series(any.First, row))
                            .ToArray();
                    }
                )
        );

    private static int PointRow(int rows, bool isSmooth) => isSmooth && rows > 1 ? 1 + QuantileLevels.P50 : 0;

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
