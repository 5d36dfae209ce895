using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>What the weather and outages add to a forecast's spread: standard deviations, as shares of the load's recent level.</summary>
/// <param name="OfForecast">Because the weather is only forecast, or not even that.</param>
/// <param name="OfExtreme">Because it is unlike any in training, or an outage is going on.</param>
/// <param name="Lift">
/// The share by which the forecast itself moves. Load rises both ways from mild weather, so an uncertain temperature brings more of it
/// than the likeliest would. An outage brings less.
/// </param>
internal readonly record struct Doubt(Series OfForecast, Series OfExtreme, Series Lift)
{
    public static Doubt Combined(IReadOnlyList<Doubt> doubts, Func<IEnumerable<Series>, Series> combine) =>
        new(
            combine(doubts.Select(doubt => doubt.OfForecast)),
            combine(doubts.Select(doubt => doubt.OfExtreme)),
            combine(doubts.Select(doubt => doubt.Lift))
        );

    /// <summary>The forecast and any quantiles, lifted. A fallback has not read the weather, and stays as it is.</summary>
    public MeterForecast Lifted(MeterForecast forecast)
    {
        if (Lift.LargestSize() is not > 0)
        {
            return forecast;
        }

        (Series own, Series lift) = (forecast.WithoutFallbacks(), Lift);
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
}
