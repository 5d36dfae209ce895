using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>What <c>week-mean</c> gives in place of a model's forecasts, for the same customers. Every gain is measured against it.</summary>
public static class WeekMeanBaseline
{
    /// <summary>For each lead and meter of some forecasts. It has no totals.</summary>
    public static ForecastsByLead Of(Dataset data, TrainingPlan plan, ForecastsByLead forecasts) =>
        forecasts with
        {
            Leads = [.. forecasts.Leads.Select(lead => new ForecastSet(lead.Origins, Of(data, plan, forecasts.Views, lead), []))],
        };

    /// <param name="views">One for each of the set's origins, or more.</param>
    /// <returns>One for each of the set's meters, in the same order.</returns>
    public static MeterForecast[] Of(Dataset data, TrainingPlan plan, IReadOnlyList<AsOf> views, ForecastSet set)
    {
        Dictionary<string, Meter> customers = data.Customers.ToDictionary(meter => meter.Id);
        (Meter Meter, MeterForecast Forecast)[] own =
        [
            .. from forecast in set.Meters
            let meter = customers[forecast.MeterId]
            select (meter, Unshaped(meter, forecast, set.Origins, views, plan)),
        ];
        var shapes = SegmentShapes.Of(Joiners.Peers(own, plan, data.Calendar));
        return [.. own.Select(each => Joiners.Shaped(each.Meter, each.Forecast, shapes, plan, data.Calendar))];
    }

    /// <summary>For the steps that a meter has forecasts of. A joiner has yet to be lent its shape.</summary>
    internal static MeterForecast Unshaped(
        Meter meter,
        MeterForecast forecast,
        IReadOnlyList<Origin> origins,
        IReadOnlyList<AsOf> views,
        TrainingPlan plan
    )
    {
        var rows = new ForecastRows(origins[0].Start, origins[^1].End, isExplained: false);
        foreach ((Origin origin, AsOf view) in origins.Zip(views))
        {
            MeterHistory history = view.History(meter);
            var standing = Standing.Of(meter, view);
            foreach ((int step, _) in forecast.Values.Between(origin.Start, origin.End).Measured())
            {
                (float kwh, FallbackRule rule) = plan.Fallback.Forecast(history, step);
                standing.FallBack(rows, step, kwh, rule, standing.Obstacle ?? FallbackReason.MissingInputs);
            }
        }

        return rows.Of(meter.Id)!;
    }
}
