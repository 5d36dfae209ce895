using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>How irregular a meter was in training, beside its error in the test. Both are in percent.</summary>
public sealed record ConsistencyPoint(string MeterId, double OutlierDays, double Wape)
{
    // More would hide each other in a chart, and each takes a clustering of up to a year of days.
    public const int Most = 400;

    /// <summary>Of the meters that have both figures. A large portfolio gives an even sample.</summary>
    internal static ConsistencyPoint[] Of(Dataset data, int cutoff, IReadOnlyList<Slice> errors, Work work)
    {
        (Meter Meter, double Wape)[] scored =
        [
            .. errors
                .Where(slice => slice.Energy > 0)
                .Join(data.Meters, slice => slice.Name, meter => meter.Id, (slice, meter) => (meter, slice.Scores.Wape!.Value)),
        ];
        int count = Math.Min(scored.Length, Most);
        return
        [
            .. work.Map([.. Enumerable.Range(0, count).Select(i => scored[(int)((long)i * scored.Length / count)])], (each, _) =>
                    Consistency.Of(AsOf.Training(data, cutoff).History(each.Meter)) is { Days.Count: > 1 } days
                        ? new ConsistencyPoint(each.Meter.Id, 100 * days.OutlierShare, each.Wape)
                        : null
                )
                .OfType<ConsistencyPoint>(),
        ];
    }
}
