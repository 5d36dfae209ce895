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
    public static MeasuredTotal Of(Dataset data, IReadOnlyList<MeterForecast> forecasts, TotalForecast total) =>
        Of(
            MeasuredSums.Of(data, data.Customers.IntersectBy(total.MeterIds, meter => meter.Id), forecasts, total.Sum.Values),
            total.Sum,
            total.Direct
        );

    public static MeasuredTotal Of(MeasuredSums sums, MeterForecast total, Series direct)
    {
        static float OrZero(float kwh) => float.IsNaN(kwh) ? 0 : kwh;
        Series WhereMeasured(Func<int, float> kwhAt) => sums.Actual.Map((step, kwh) => float.IsNaN(kwh) ? kwh : kwhAt(step));
        Series WithoutMissing(Series whole) => WhereMeasured(step => whole[step] - OrZero(sums.Missing[step]));
        return new MeasuredTotal(
            sums.Actual,
            WhereMeasured(step => OrZero(sums.Scored[step])),
            WithoutMissing(direct),
            [.. total.Quantiles.Select(WithoutMissing)]
        );
    }
}

/// <summary>What some of a total's meters add to a <see cref="MeasuredTotal"/>.</summary>
/// <param name="Missing">The forecasts for the customers whose readings are missing.</param>
/// <param name="Scored">All the others.</param>
public sealed record MeasuredSums(Series Actual, Series Missing, Series Scored)
{
    public static MeasuredSums Join(IReadOnlyList<MeasuredSums> parts) =>
        new(
            Series.Sum(parts.Select(part => part.Actual)),
            Series.Sum(parts.Select(part => part.Missing)),
            Series.Sum(parts.Select(part => part.Scored))
        );

    /// <param name="span">The total's forecast, for its steps.</param>
    public static MeasuredSums Of(Dataset data, IEnumerable<Meter> members, IEnumerable<MeterForecast> forecasts, Series span)
    {
        Dictionary<string, Meter> customers = members.ToDictionary(meter => meter.Id);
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

        return new MeasuredSums(
            Series.Sum(
                customers.Values.Select(meter => meter.Supply.Of(meter.Load.Between(span.First, span.End), data.Calendar))
            ),
            Forecasts(ofMissing: true),
            Forecasts(ofMissing: false)
        );
    }
}
