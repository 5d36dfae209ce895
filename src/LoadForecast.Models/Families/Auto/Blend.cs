using System.Numerics;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Families.Auto;

/// <summary>Puts the models' forecasts together, with weights by lead.</summary>
/// <param name="ByBand">For the first lead, and then for each doubling of it. The last serves all further ones.</param>
/// <param name="IsSmooth">
/// For smooth load the forecast is the median, which outages pull least. For noisy load it is the mean, so that forecasts add up
/// without bias.
/// </param>
/// <param name="Response">The place of <c>response</c> among the models, or -1. It takes over as the weather leaves what the others have seen.</param>
internal sealed record Blend(BlendWeights[] ByBand, bool IsSmooth, int Response)
{
    // A few weights need no more meters, times their leads, than these to be judged on.
    private const int MostMeters = 500;

    public static Blend Choose(IReadOnlyList<Holdout> holdouts, IReadOnlyList<MeterHistory> meters, bool isSmooth, int response)
    {
        // A model that learned nothing has no forecasts. The others are judged where all of them have one.
        int[] able =
        [
            .. Enumerable.Range(0, holdouts.Count).Where(model => holdouts[model].Rows.Values.Any(rows => !rows[0].IsEmpty)),
        ];
        int leads = 1 + holdouts.SelectMany(holdout => holdout.Rows.Keys).Select(key => key.Lead).DefaultIfEmpty().Max();
        HoldoutPoint[] points =
        [
            .. from meter in meters.Where((_, i) => i % (1 + (meters.Count * leads / MostMeters)) == 0)
            from lead in Enumerable.Range(0, able.Length > 0 ? leads : 0)
            let forecasts = able.Select(model => holdouts[model].Values(meter.Id, lead)).ToArray()
            from reading in meter.Load.Between(forecasts[0].First, forecasts[0].End).Measured()
            where forecasts.All(forecast => float.IsFinite(forecast[reading.Step]))
            select new HoldoutPoint(meter, lead, reading.Step),
        ];
        if (points.Length == 0)
        {
            return Even(holdouts, isSmooth, response);
        }

        // One band's errors are few, so its weights move only halfway from those of all leads.
        var overall = BlendWeights.Choose(holdouts, able, points, isSmooth);
        BlendWeights Of(HoldoutPoint[] band) =>
            band.Length == 0 || band.Length == points.Length
                ? overall
                : BlendWeights.Mean([overall, BlendWeights.Choose(holdouts, able, band, isSmooth)]);
        return new Blend(
            [
                .. Enumerable
                    .Range(0, BandOf(leads - 1) + 1)
                    .Select(band => Of([.. points.Where(point => BandOf(point.Lead) == band)])),
            ],
            isSmooth,
            response
        );
    }

    /// <summary>
    /// Until a history holds each season twice, its last weeks say little about the next. So the weights move towards those that did
    /// best on other data: the response alone at first, and from a year on half of it, beside the expert and the trees.
    /// </summary>
    public Blend ForHistory(float years, IReadOnlyList<Candidate> candidates)
    {
        if (Response < 0 || years > 1.9f)
        {
            return this;
        }

        float[] usual =
        [
            .. candidates.Select(candidate =>
                Math.Min(years, 1)
                * candidate.Model switch
                {
                    "expert" => 0.3f,
                    "gbm" => 0.2f,
                    _ => 0,
                }
            ),
        ];
        usual[Response] = 1 - usual.Sum();
        float[] Moved(float[] weights) =>
            [.. weights.Zip(usual, (chosen, other) => float.Lerp(chosen, other, 0.6f * Math.Min(2 - years, 1)))];
        return this with { ByBand = [.. ByBand.Select(weights => weights with { OfForecast = Moved(weights.OfForecast) })] };
    }

    public static Blend Even(IReadOnlyList<Holdout> holdouts, bool isSmooth, int response) =>
        new([BlendWeights.Even(holdouts)], isSmooth, response);

    // Version 1 of a fitted model has one band, and no response.
    public static Blend Load(StoredReader reader)
    {
        BlendWeights Weights() => new(reader.ReadArray<float>(), reader.ReadArray<float>());
        return reader.Version < 2
            ? new([Weights()], reader.ReadBoolean(), -1)
            : new(reader.ReadEach(Weights), reader.ReadBoolean(), reader.ReadInt32());
    }

    public static int PointRow(int rows, bool isSmooth) => isSmooth && rows > 1 ? 1 + QuantileLevels.P50 : 0;

    public void Save(BinaryWriter writer)
    {
        writer.WriteEach(ByBand, weights => Array.ForEach([weights.OfForecast, weights.OfQuantiles], writer.WriteArray));
        writer.Write(IsSmooth);
        writer.Write(Response);
    }

    public bool Uses(int model) =>
        model == Response || ByBand.Any(weights => weights.OfForecast[model] > 0 || weights.OfQuantiles[model] > 0);

    /// <summary>The same blend, of only the models that it uses.</summary>
    public Blend WithoutUnused()
    {
        float[] Used(float[] weights) => [.. weights.Where((_, model) => Uses(model))];
        return new Blend(
            [.. ByBand.Select(weights => new BlendWeights(Used(weights.OfForecast), Used(weights.OfQuantiles)))],
            IsSmooth,
            Response < 0 ? Response : Enumerable.Range(0, Response).Count(Uses)
        );
    }

    /// <param name="models">Each one's rows for the same steps: the forecasts, then any quantiles.</param>
    /// <param name="leadAt">The lead of each of those steps.</param>
    /// <param name="takeover">For each step, the share that the response takes from the blend. It may be empty.</param>
    public float[][] Of(IReadOnlyList<float[][]> models, Func<int, int> leadAt, float[] takeover)
    {
        BlendWeights[] weightsAt = [.. models[0][0].Select((_, i) => ByBand[Math.Min(BandOf(leadAt(i)), ByBand.Length - 1)])];
        float[] Mix(Func<BlendWeights, float[]> weightsIn, Func<float[][], int> row)
        {
            float[]?[] rows = [.. models.Select(model => model.ElementAtOrDefault(row(model)))];
            var mixed = new float[weightsAt.Length];
            for (int i = 0; i < mixed.Length; i++)
            {
                // A model with no forecast for a step leaves it to the others.
                float sum = 0;
                float total = 0;
                float[] weights = weightsIn(weightsAt[i]);
                for (int model = 0; model < weights.Length; model++)
                {
                    float kwh = rows[model]?[i] ?? float.NaN;
                    (sum, total) = float.IsFinite(kwh) ? (sum + (weights[model] * kwh), total + weights[model]) : (sum, total);
                }

                mixed[i] = sum / total;
            }

            return mixed;
        }

        float[] forecast = Mix(weights => weights.OfForecast, rows => PointRow(rows.Length, IsSmooth));
        for (int i = 0; i < takeover.Length; i++)
        {
            forecast[i] = takeover[i] > 0 ? float.Lerp(forecast[i], models[Response][0][i], takeover[i]) : forecast[i];
        }

        if (ByBand[0].OfQuantiles.Sum() == 0)
        {
            return [forecast];
        }

        // The blend is better than any one model, so the quantiles move over to it. For homes' noise, the networks' own do best.
        float[] centre =
            IsSmooth || Response >= 0 ? Mix(weights => weights.OfQuantiles, rows => PointRow(rows.Length, IsSmooth)) : [];
        float[] Quantile(int level)
        {
            float[] row = Mix(weights => weights.OfQuantiles, _ => 1 + level);
            return centre is [] ? row : [.. row.Select((kwh, i) => kwh + forecast[i] - centre[i])];
        }

        return [forecast, .. Enumerable.Range(0, QuantileLevels.All.Count).Select(Quantile)];
    }

    /// <summary>The blend's own holdout.</summary>
    public Holdout Of(IReadOnlyList<Holdout> holdouts, Holdout takeover) =>
        new(
            holdouts[0]
                .Rows.Keys.ToDictionary(
                    key => key,
                    key =>
                    {
                        Series any = Series.Overlay(holdouts.Select(holdout => holdout.Rows[key][0]));
                        return Of(
                                [
                                    .. holdouts.Select(holdout =>
                                        holdout.Rows[key].Select(row => row.ValuesBetween(any.First, any.End)).ToArray()
                                    ),
                                ],
                                _ => key.Lead,
                                takeover.Values(key.MeterId, key.Lead).ValuesBetween(any.First, any.End)
                            )
                            .Select(row => new Series(any.First, row))
                            .ToArray();
                    }
                )
        );

    private static int BandOf(int lead) => BitOperations.Log2((uint)lead + 1);
}
