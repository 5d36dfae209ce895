using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Evaluation.Scoring;

/// <summary>
/// The total that was issued, beside the load of the meters that were really in supply. A joiner that nobody knew of is in the load,
/// and a leaver that nobody knew of is in the forecast. Only a customer whose reading is missing is taken out, at its own forecast.
/// </summary>
/// <param name="Quantiles">Those of the sum of the forecasts.</param>
public sealed record MeasuredTotal(Series Actual, Series SumOfForecasts, Series ForecastOfSum, IReadOnlyList<Series> Quantiles)
{
    public static MeasuredTotal Of(Dataset data, IReadOnlyList<MeterForecast> forecasts, TotalForecast total)
    {
        (int first, int end) = (total.Sum.Values.First, total.Sum.Values.End);
        Dictionary<string, Meter> customers = data
            .Customers.IntersectBy(total.MeterIds, meter => meter.Id)
            .ToDictionary(meter => meter.Id);
        Attendance inHindsight = data.AttendanceAt(data.End);
        bool IsInSupply(Meter meter, int step) => !meter.Supply.IsDated || meter.Supply.Covers(data.Calendar[step].Date);
        (Meter Meter, Series Forecast, int LeftAt)[] issued =
        [
            .. from forecast in forecasts
            let meter = customers.GetValueOrDefault(forecast.MeterId)
            where meter is not null
            select (meter, forecast.InTotal(), inHindsight.HasStopped(meter) ? meter.HeardUntil(data.End)!.Value : int.MaxValue),
        ];
        Series Forecasts(bool ofMissing) =>
            Series.Sum(
                issued.Select(each =>
                    each.Forecast.Map(
                        (step, kwh) =>
                            (float.IsNaN(each.Meter.Load[step]) && step < each.LeftAt && IsInSupply(each.Meter, step))
                            == ofMissing
                                ? kwh
                                : float.NaN
                    )
                )
            );

        Series actual = Series.Sum(
                customers.Values.Select(meter =>
                    (meter with { Load = meter.Load.Between(first, end) }).SuppliedLoad(data.Calendar)
                )
            ),
            missing = Forecasts(ofMissing: true),
            scored = Forecasts(ofMissing: false);
        static float OrZero(float kwh) => float.IsNaN(kwh) ? 0 : kwh;
        Series WhereMeasured(Func<int, float> kwhAt) => actual.Map((step, kwh) => float.IsNaN(kwh) ? kwh : kwhAt(step));
        Series WithoutMissing(Series whole) => WhereMeasured(step => whole[step] - OrZero(missing[step]));
        return new MeasuredTotal(
            actual,
            WhereMeasured(step => OrZero(scored[step])),
            WithoutMissing(total.Direct),
            [.. total.Sum.Quantiles.Select(WithoutMissing)]
        );
    }
}
