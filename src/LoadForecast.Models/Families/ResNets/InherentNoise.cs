using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.ResNets;

/// <summary>
/// Chen's equation 9: for each slot, the ensemble's mean squared error on the holdout days, times the β that brings
/// the 90% and 95% intervals closest to their coverage there. It is added to the variance that dropout gives.
/// </summary>
/// <param name="Variances">In the meters' scaled load, by slot. Empty before they are measured.</param>
internal sealed record InherentNoise(float[] Variances, float Beta)
{
    private static readonly (double Score, double Coverage)[] Intervals = [(1.645, 0.9), (1.96, 0.95)];

    public static InherentNoise None { get; } = new([], 0);

    /// <param name="holdout">With quantiles from dropout alone.</param>
    public static InherentNoise Fit(Holdout holdout, IReadOnlyList<MeterHistory> meters, GroupScales scales)
    {
        (int Slot, double Squared, double Variance)[] points =
        [
            .. from meter in meters
            let rows = holdout.Rows[(meter.Id, 0)]
            let scale = scales.Of(meter)
            let unit = scale.Unit
            from forecast in rows[0].Measured()
            where scale.IsPlausible(meter.Load[forecast.Step])
            select (
                meter.Calendar[forecast.Step].Slot,
                Math.Pow((meter.Load[forecast.Step] - forecast.Value) / unit, 2),
                Math.Pow(SpreadAt(rows, forecast.Step) / unit, 2)
            ),
        ];
        if (points.Length == 0)
        {
            return None;
        }

        ILookup<int, double> bySlot = points.ToLookup(point => point.Slot, point => point.Squared);
        double overall = points.Average(point => point.Squared);
        float[] variances =
        [
            .. Enumerable
                .Range(0, meters[0].Calendar.StepsPerDay)
                .Select(slot => (float)bySlot[slot].DefaultIfEmpty(overall).Average()),
        ];
        double Miss(float beta) =>
            Intervals.Sum(interval =>
                Math.Abs(
                    interval.Coverage
                        - (
                            (double)
                                points.Count(point =>
                                    point.Squared
                                    <= interval.Score * interval.Score * (point.Variance + (beta * variances[point.Slot]))
                                ) / points.Length
                        )
                )
            );
        return new InherentNoise(variances, Enumerable.Range(0, 101).Select(i => i / 50f).MinBy(Miss));
    }

    /// <summary>The quantile at one of <see cref="QuantileLevels.All"/> of a normal distribution with both variances.</summary>
    public float Quantile(int level, float kwh, float dropoutSpread, int slot, Scale scale) =>
        kwh
        + (
            QuantileLevels.Normal[level]
            * MathF.Sqrt(
                (dropoutSpread * dropoutSpread) + (Variances.Length > 0 ? Beta * Variances[slot] * scale.Unit * scale.Unit : 0)
            )
        );

    /// <summary>Widens a holdout that has quantiles from dropout alone.</summary>
    public Holdout AddTo(Holdout holdout, IReadOnlyList<MeterHistory> meters, GroupScales scales)
    {
        Series[] Widened(MeterHistory meter, Series[] rows) =>
            [
                rows[0],
                .. QuantileLevels.All.Select(
                    (_, level) =>
                        rows[0]
                            .Map(
                                (step, kwh) =>
                                    Quantile(level, kwh, SpreadAt(rows, step), meter.Calendar[step].Slot, scales.Of(meter))
                            )
                ),
            ];
        return new Holdout(meters.ToDictionary(meter => (meter.Id, 0), meter => Widened(meter, holdout.Rows[(meter.Id, 0)])));
    }

    private static float SpreadAt(Series[] rows, int step) =>
        (rows[1 + QuantileLevels.P95][step] - rows[0][step]) / QuantileLevels.Normal[QuantileLevels.P95];
}
