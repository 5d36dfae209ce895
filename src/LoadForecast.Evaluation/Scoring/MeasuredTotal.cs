using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Evaluation.Scoring;

/// <summary>Totals that can be compared with each other: at each step they cover the meters that have a reading, and no others.</summary>
/// <param name="Quantiles">Those of the sum of the forecasts.</param>
public sealed record MeasuredTotal(Series Actual, Series SumOfForecasts, Series ForecastOfSum, IReadOnlyList<Series> Quantiles)
{
    public static MeasuredTotal Of(Dataset data, IReadOnlyList<MeterForecast> forecasts, TotalForecast total)
    {
        (Series Load, Series Forecast)[] meters =
        [
            .. forecasts
                .IntersectBy(total.MeterIds, forecast => forecast.MeterId)
                .Join(
                    data.Meters,
                    forecast => forecast.MeterId,
                    meter => meter.Id,
                    (forecast, meter) => (meter.Load, forecast.Values)
                ),
        ];
        Series Forecasts(bool measured) =>
            Series.Sum(
                meters.Select(meter =>
                    meter.Forecast.Map((step, kwh) => float.IsNaN(meter.Load[step]) != measured ? kwh : float.NaN)
                )
            );
        Series actual = Series.Sum(meters.Select(meter => meter.Load.Between(meter.Forecast.First, meter.Forecast.End))),
            unmeasured = Forecasts(measured: false);

        // What is forecast of the whole covers every meter, so those without a reading are taken out at their own forecasts.
        Series OfMeasured(Series whole) =>
            actual.Map(
                (step, kwh) => float.IsNaN(kwh) ? kwh : whole[step] - (float.IsNaN(unmeasured[step]) ? 0 : unmeasured[step])
            );
        return new MeasuredTotal(
            actual,
            Forecasts(measured: true),
            OfMeasured(total.Direct),
            [.. total.Sum.Quantiles.Select(OfMeasured)]
        );
    }
}
