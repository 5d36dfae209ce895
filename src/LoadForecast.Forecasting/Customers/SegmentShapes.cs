using LoadForecast.Core.Numerics;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Customers;

/// <summary>The forecasts or readings of one segment's trained meters. Those of partitions add up.</summary>
/// <param name="AnnualKwh">At each step, the annual use of those that are in <paramref name="Kwh"/>.</param>
/// <param name="Each">Each one's annual use.</param>
public sealed record PeerSums(string Segment, Series Kwh, Series AnnualKwh, float[] Each)
{
    /// <param name="rows">Meters with their forecasts or readings.</param>
    internal static PeerSums[] Of(IEnumerable<(Meter Meter, Series Row)> rows, TrainingPlan plan, LocalCalendar calendar) =>
        [
            .. from peer in rows
            where plan.Largest.ContainsKey(peer.Meter.Id) && !peer.Meter.Load.IsEmpty
            let need = Joiners.NeedOf(peer.Meter, plan, calendar)
            where need.AnnualKwh is not null
            group (peer.Row, need.AnnualKwh!.Value) by need.Segment into segment
            select Of(segment.Key, [.. segment]),
        ];

    private static PeerSums Of(string segment, (Series Row, float AnnualKwh)[] peers)
    {
        SeriesSum kwh = new();
        SeriesSum annual = new();
        foreach ((Series row, float annualKwh) in peers)
        {
            kwh.Add(row);
            foreach (StepRange run in row.Runs())
            {
                annual.Add(run, annualKwh);
            }
        }

        return new PeerSums(segment, kwh.Total(), annual.Total(), [.. peers.Select(peer => peer.AnnualKwh)]);
    }
}

/// <param name="ShareOfYear">Each step's share of a year's kWh.</param>
public sealed record SegmentShape(Series ShareOfYear, float? MedianAnnualKwh);

/// <summary>
/// Lends a joiner the load of the trained meters in its segment, scaled by annual use. Given their forecasts, it passes on what the
/// model made of the weather and the kind of day.
/// </summary>
/// <param name="BySegment">The empty name has all the segments together.</param>
public sealed record SegmentShapes(IReadOnlyDictionary<string, SegmentShape> BySegment)
{
    public static SegmentShapes Of(IEnumerable<PeerSums> partitions)
    {
        PeerSums[] all = [.. partitions];
        Dictionary<string, SegmentShape> shapes = all.GroupBy(peers => peers.Segment)
            .ToDictionary(segment => segment.Key, segment => ShapeOf([.. segment]));
        shapes[""] = ShapeOf(all);
        return new SegmentShapes(shapes);
    }

    /// <summary>The joiner's kWh at a step, or NaN where no trained meter has a value.</summary>
    internal float KwhAt(int step, JoinerNeed joiner)
    {
        SegmentShape all = BySegment[""];
        SegmentShape own = BySegment.GetValueOrDefault(joiner.Segment, all);
        return (joiner.AnnualKwh ?? own.MedianAnnualKwh ?? all.MedianAnnualKwh ?? float.NaN)
            * (float.IsNaN(own.ShareOfYear[step]) ? all : own).ShareOfYear[step];
    }

    private static SegmentShape ShapeOf(PeerSums[] parts)
    {
        Series annual = Series.Sum(parts.Select(part => part.AnnualKwh));
        double[] each = [.. parts.SelectMany(part => part.Each).Select(kwh => (double)kwh).Order()];
        return new SegmentShape(
            Series.Sum(parts.Select(part => part.Kwh)).Map((step, kwh) => kwh / annual[step]),
            each is [] ? null : (float)Statistics.Quantile(each, 0.5)
        );
    }
}
