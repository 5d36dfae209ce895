using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>What a forecast and its band allow for that its model does not know: uncertain weather, extremes, and an outage that goes on.</summary>
/// <param name="OfForecast">A standard deviation, as a share of the load's recent level, because the weather is only forecast, or not even that.</param>
/// <param name="OfExtreme">The same, because the weather is unlike any in training.</param>
/// <param name="Lift">
/// The share by which the forecast itself moves. Load rises both ways from mild weather, so an uncertain temperature brings more of it
/// than the likeliest would. An outage brings less.
/// </param>
/// <param name="Below">The share of the ordinary load by which p05 falls, since an outage may last. <paramref name="Above"/> raises p95, since it may end.</param>
internal readonly record struct Allowance(
    Series OfForecast,
    Series OfExtreme,
    Series Lift,
    Series Below = default,
    Series Above = default
)
{
    public static Allowance Combined(IReadOnlyList<Allowance> all, Func<IEnumerable<Series>, Series> combine) =>
        new(
            combine(all.Select(each => each.OfForecast)),
            combine(all.Select(each => each.OfExtreme)),
            combine(all.Select(each => each.Lift)),
            combine(all.Select(each => each.Below)),
            combine(all.Select(each => each.Above))
        );

    /// <summary>Only where there are no finished quantiles, which have it in them already.</summary>
    public Allowance Outside(IReadOnlyList<Series> finished) =>
        finished is [{ IsEmpty: false } row, ..]
            ? Combined([this], own => own.Single().Map((step, share) => float.IsNaN(row[step]) ? share : float.NaN))
            : this;

    /// <summary>The forecast and any quantiles, lifted. A fallback has not read the weather, and stays as it is.</summary>
    public MeterForecast Lifted(MeterForecast forecast)
    {
        if (Lift.LargestSize() is not > 0)
        {
            return forecast;
        }

        Series own = forecast.WithoutFallbacks();
        Series lift = Lift;
        Series Moved(Series row) =>
            row.Map((step, kwh) => own[step] * lift[step] is not float.NaN and var added ? kwh + added : kwh);
        return forecast with
        {
            Values = Moved(forecast.Values),
            Quantiles = [.. forecast.Quantiles.Select(Moved)],
            FromWeather = Moved(forecast.FromWeather),
        };
    }

    public (float OfForecast, float OfExtreme) At(int step) =>
        (OfForecast[step] > 0 ? OfForecast[step] : 0, OfExtreme[step] > 0 ? OfExtreme[step] : 0);

    /// <summary>By how many kWh an outage moves one quantile of a lifted forecast.</summary>
    public float OfOutage(int step, float kwh, int level) =>
        (level < QuantileLevels.P50 ? Below : Above)[step] is > 0 and var share
            ? share * Math.Abs(kwh) / (1 + Lift[step]) * QuantileLevels.Normal[level] / QuantileLevels.Normal[QuantileLevels.P95]
            : 0;
}
