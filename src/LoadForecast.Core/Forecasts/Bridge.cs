using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Forecasts;

/// <summary>Readings may come later than a model was trained to expect. Its own forecasts then stand in for them.</summary>
internal static class Bridge
{
    /// <returns>The request with its history filled up to the cut-off.</returns>
    public static ForecastRequest Over(ForecastRequest request, IFittedModel model, ForecastTask task, bool mayExport)
    {
        (MeterHistory meter, Origin origin, ModelState kept) = request;

        // What is kept must not run ahead on made-up readings, or it would skip the real ones when they come.
        var state = new ModelState { Through = kept.Through, Values = [.. kept.Values] };
        int first = task.Horizon == Horizon.Day ? meter.Calendar[origin.Arrived].DayStart : origin.Arrived;
        foreach (Origin span in task.Origins(first, origin.Cutoff, meter.Calendar))
        {
            if (meter.Before(span.Cutoff, span.End) is { Load.IsEmpty: false } known)
            {
                var forecast = new Series(span.Start, model.Forecast([new ForecastRequest(known, span, state)])[0].Values);
                Series standIn = forecast.From(origin.Arrived).Map((_, kwh) => mayExport ? kwh : Math.Max(kwh, 0));
                meter = meter.With(Series.Overlay([standIn, meter.Load]));
            }
        }

        return request with
        {
            Meter = meter,
            State = state,
        };
    }
}
