using System.Collections.Concurrent;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Customers;

/// <summary>
/// Lends a joiner the load of the trained meters in its segment, scaled by annual use. Given their forecasts, it passes on what the
/// model made of the weather and the kind of day.
/// </summary>
/// <param name="rowOf">A trained meter's forecasts or readings.</param>
internal sealed class SegmentShapes(Dataset data, TrainingPlan plan, Func<Meter, Series> rowOf)
{
    private readonly string _attribute = plan.Options.GetValueOrDefault(CommonOptions.Segments.Name) is { Length: > 0 } named
        ? named
        : MeterAttributes.Segment;
    private readonly ConcurrentDictionary<string, Shape> _shapes = [];

    /// <summary>The joiner's kWh at any step, or NaN where no trained meter has a value.</summary>
    public Func<int, float> Of(Meter joiner)
    {
        Shape own = ShapeOf(joiner.Attributes.GetValueOrDefault(_attribute, "")),
            all = ShapeOf("");
        float annualKwh = AnnualKwh(joiner) ?? own.MedianAnnualKwh ?? all.MedianAnnualKwh ?? float.NaN;
        return step => annualKwh * (float.IsNaN(own.ShareOfYear[step]) ? all : own).ShareOfYear[step];
    }

    private float? AnnualKwh(Meter meter) => meter.AnnualKwhBy(meter.Load.Before(plan.Cutoff), data.Calendar);

    private Shape ShapeOf(string segment) => _shapes.GetOrAdd(segment, _ =>
        {
            (Series Row, float AnnualKwh)[] peers =
            [
                .. from meter in data.Meters
                where
                    plan.Largest.ContainsKey(meter.Id)
                    && (segment == "" || meter.Attributes.GetValueOrDefault(_attribute) == segment)
                let annualKwh = AnnualKwh(meter)
                where annualKwh is not null
                select (rowOf(meter), annualKwh.Value),
            ];
            Series annual = Series.Sum(peers.Select(peer => peer.Row.Map((_, kwh) => float.IsNaN(kwh) ? kwh : peer.AnnualKwh)));
            return new Shape(
                Series.Sum(peers.Select(peer => peer.Row)).Map((step, kwh) => kwh / annual[step]),
                peers is [] ? null : (float)Statistics.Quantile([.. peers.Select(peer => (double)peer.AnnualKwh).Order()], 0.5)
            );
        });

    private sealed record Shape(Series ShareOfYear, float? MedianAnnualKwh);
}
