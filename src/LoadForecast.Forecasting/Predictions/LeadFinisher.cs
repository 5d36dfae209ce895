using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Reconciles the meters' forecasts at one lead, adds them up, and gives each meter and total its quantiles.</summary>
internal sealed class LeadFinisher(
    ModelOptions options,
    LocalCalendar calendar,
    IReadOnlyList<Origin> origins,
    Func<string, MeterState> stateOf
)
{
    /// <param name="forecasts">Of the meters, and of the totals that have a model of their own.</param>
    /// <param name="totals">The portfolio's, then any segments'.</param>
    public ForecastSet Finish(IEnumerable<MeterForecast> forecasts, IReadOnlyList<(Total Total, Meter AsMeter)> totals, Work work)
    {
        Dictionary<string, MeterForecast> own = forecasts.ToDictionary(forecast => forecast.MeterId);
        Meter[] Members(Total total) => [.. total.Meters.Where(meter => own.ContainsKey(meter.Id))];

        // Segments first, so that the portfolio has the last word.
        foreach (
            (Total total, Meter asMeter) in totals
                .Reverse()
                .Where(total => options.Boolean(CommonOptions.Reconcile) && own.ContainsKey(total.Total.Id))
        )
        {
            MeterForecast[] moved = stateOf(total.Id)
                .Reconciler.Reconcile(
                    calendar,
                    origins,
                    asMeter.Load,
                    own[total.Id].WithoutFallbacks(),
                    [.. Members(total).Select(meter => (meter.Load, own[meter.Id]))]
                );
            Array.ForEach(moved, forecast => own[forecast.MeterId] = forecast);
        }

        return new ForecastSet(
            origins,
            work.Map(Members(totals[0].Total), (meter, _) => WithIntervals(own[meter.Id], meter.Load)),
            [
                .. totals.Select(total => new TotalForecast(
                    Sum(total.AsMeter, [.. Members(total.Total).Select(meter => own[meter.Id])]),
                    own.GetValueOrDefault(total.Total.Id)?.Values ?? default,
                    [.. Members(total.Total).Select(meter => meter.Id)]
                )),
            ]
        );
    }

    private MeterForecast Sum(Meter total, MeterForecast[] members)
    {
        Series Add(Func<MeterForecast, Series> part) => Series.Sum(members.Select(part));

        // Quantiles do not add up, because meters' errors partly cancel. Only a total of one meter can start from that meter's.
        int second = members.Select(meter => meter.Values.First).Order().Skip(1).FirstOrDefault(int.MaxValue);
        IEnumerable<Series> whileAlone = members.MinBy(meter => meter.Values.First)?.Quantiles.Select(row => row.Before(second))
            ?? [];
        return WithIntervals(
            new MeterForecast(total.Id, Add(meter => meter.Values), [.. whileAlone], [])
            {
                FromCalendar = Add(meter => meter.FromCalendar),
                FromWeather = Add(meter => meter.FromWeather),
            },
            total.Load
        );
    }

    private MeterForecast WithIntervals(MeterForecast forecast, Series actual) =>
        forecast with
        {
            Quantiles = stateOf(forecast.MeterId)
                .Intervals.Quantiles(
                    calendar,
                    origins,
                    actual,
                    forecast.Values,
                    forecast.Quantiles,
                    calibratesNative: options.Choice<IntervalMethod>(CommonOptions.Intervals) != IntervalMethod.Native
                ),
        };
}
