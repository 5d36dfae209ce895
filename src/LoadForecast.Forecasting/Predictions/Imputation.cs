using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Readings may come later than a model was trained to expect. Its own forecasts then stand in for them.</summary>
internal static class Imputation
{
    // From one hour to the next, a home's load changes by about half of its size, and a large building's by under a tenth.
    private const float ErraticFrom = 0.25f;
    private const float MostStretch = 3;

    /// <returns>The request with its history filled up to the cut-off.</returns>
    public static ForecastRequest Over(ForecastRequest request, IFittedModel model, ForecastTask task, bool mayExport)
    {
        (MeterHistory meter, Origin origin, ModelState kept) = request;

        // What is kept must not run ahead on made-up readings, or it would skip the real ones when they come.
        var state = new ModelState { Through = kept.Through, Values = [.. kept.Values] };
        int first = task.Horizon == Horizon.Day ? meter.Calendar[origin.Arrived].DayStart : origin.Arrived;
        bool isErratic = task.Horizon == Horizon.Day && IsErratic(meter);
        foreach (Origin span in task.Origins(first, origin.Cutoff, meter.Calendar))
        {
            if (meter.Before(span.Cutoff, span.End) is { Load.IsEmpty: false } known)
            {
                var forecast = new Series(span.Start, model.Forecast([new ForecastRequest(known, span, state)])[0].Values);
                Series standIn = (isErratic ? Lifelike(forecast, meter) : forecast)
                    .From(origin.Arrived)
                    .Map((_, kwh) => mayExport ? kwh : Math.Max(kwh, 0));
                meter = meter.With(Series.Overlay([standIn, meter.Load]));
            }
        }

        return request with
        {
            Meter = meter,
            State = state,
        };
    }

    private static bool IsErratic(MeterHistory meter)
    {
        (Series week, int hour) = (meter.LastWeek, meter.Calendar.StepsPerDay / 24);
        return week.Map((step, kwh) => kwh - week[step - hour]).MeanSize() > ErraticFrom * week.MeanSize();
    }

    /// <summary>
    /// A home's forecast is far smoother than its readings. A model takes so steady a day for a higher load, and the error grows with
    /// each day. So an erratic meter gets the forecast's energy in the shape of its readings a week earlier, on their base load.
    /// </summary>
    private static Series Lifelike(Series forecast, MeterHistory meter)
    {
        Series weekAgo = forecast.Map(
            (step, kwh) => meter.Load[meter.Calendar.DaysEarlier(step, 7)] is var then && float.IsNaN(then) ? kwh : then
        );
        float alwaysOn = weekAgo.Measured().Concat(forecast.Measured()).Select(each => each.Value).DefaultIfEmpty().Min();
        float above = weekAgo.Mean() - alwaysOn;
        float stretch = above > 0 ? Math.Min((forecast.Mean() - alwaysOn) / above, MostStretch) : 0;
        return weekAgo.Map((_, kwh) => alwaysOn + (stretch * (kwh - alwaysOn)));
    }
}
