using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Takes a portfolio through a run of origins: each meter's forecasts, then reconciliation, then intervals and totals.</summary>
internal sealed class PortfolioForecaster(Forecaster forecaster, Dataset data, IReadOnlyList<Origin> origins, ForecastState state)
{
    private readonly ModelOptions _options = forecaster.Entry.Options;

    public ForecastSet Forecast(Work work)
    {
        // A retailer knows when a customer joins, so a meter is forecast from the span that holds its first reading.
        bool HasJoined(Meter meter) => meter.Load.First < origins[^1].End;
        Meter[] meters = [.. data.Meters.Where(HasJoined)];
        (Total Total, Meter AsMeter)[] totals =
        [
            .. Total
                .All(data, _options.Text(CommonOptions.Segments))
                .Select(total => total with { Meters = [.. total.Meters.Where(HasJoined)] })
                .Where(total => total.Meters.Count > 0 || total.Id == Meter.TotalId)
                .Select(total => (total, total.AsMeter(data))),
        ];

        Dictionary<string, MeterForecast> own = work.Part(0, 0.9)
            .Map<Meter, MeterForecast>(
                [.. meters, .. totals.Select(total => total.AsMeter).Where(total => forecaster.GroupOf(total.Id) is not null)],
                (meter, part) =>
                    new MeterForecaster(forecaster, data, meter, StateOf(meter.Id)).Forecast(
                        [.. origins.Where(origin => origin.End > meter.Load.First)],
                        part
                    )
            )
            .ToDictionary(forecast => forecast.MeterId);
        Series Direct(Total total) => own.GetValueOrDefault(total.Id)?.Values ?? default;
        MeterForecast[] Members(Total total) => [.. total.Meters.Select(meter => own[meter.Id])];

        // Segments first, so that the portfolio has the last word.
        foreach (
            (Total total, Meter asMeter) in totals
                .Reverse()
                .Where(total => _options.Boolean(CommonOptions.Reconcile) && own.ContainsKey(total.Total.Id))
        )
        {
            MeterForecast[] moved = StateOf(total.Id)
                .Reconciler.Reconcile(
                    data.Calendar,
                    origins,
                    asMeter.Load,
                    own[total.Id].WithoutFallbacks(),
                    [.. total.Meters.Select(meter => (meter.Load, own[meter.Id]))]
                );
            Array.ForEach(moved, forecast => own[forecast.MeterId] = forecast);
        }

        return new ForecastSet(
            origins,
            work.Part(0.9, 1).Map(meters, (meter, _) => WithIntervals(own[meter.Id], meter.Load)),
            [
                .. totals.Select(total => new TotalForecast(
                    Sum(total.AsMeter, Members(total.Total)),
                    Direct(total.Total),
                    [.. total.Total.Meters.Select(meter => meter.Id)]
                )),
            ]
        );
    }

    private MeterState StateOf(string id) => state.Of(id, data.Calendar);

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
            Quantiles = StateOf(forecast.MeterId)
                .Intervals.Quantiles(
                    data.Calendar,
                    origins,
                    actual,
                    forecast.Values,
                    forecast.Quantiles,
                    calibratesNative: _options.Choice<IntervalMethod>(CommonOptions.Intervals) != IntervalMethod.Native
                ),
        };
}
