using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Intervals;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Reconciles the meters' forecasts at one lead, adds them up, and gives each meter and total its quantiles.</summary>
internal sealed class LeadFinisher(
    ModelOptions options,
    LocalCalendar calendar,
    IReadOnlyList<Origin> origins,
    Func<IEnumerable<Meter>, Doubt> doubtOf,
    Func<string, MeterState> stateOf
)
{
    /// <param name="forecasts">Of the meters, and of the totals that have a model of their own.</param>
    /// <param name="totals">The portfolio's, then any segments'.</param>
    public ForecastSet Finish(IEnumerable<MeterForecast> forecasts, IReadOnlyList<TotalInputs> totals, Work work)
    {
        Dictionary<string, MeterForecast> own = forecasts.ToDictionary(forecast => forecast.MeterId);
        Dictionary<string, Series> counted = own.ToDictionary(meter => meter.Key, meter => meter.Value.InTotal());
        Dictionary<string, MeterForecast> direct = totals
            .Where(total => own.ContainsKey(total.Total.Id))
            .ToDictionary(
                total => total.Total.Id,
                total => PanelView.OfWhole(own[total.Total.Id], total.Panels, origins, id => counted.GetValueOrDefault(id))
            );
        Meter[] Members(Total total) => [.. total.Meters.Where(meter => own.ContainsKey(meter.Id))];

        // Segments first, so that the portfolio has the last word.
        foreach (
            (Total total, Series actual, _) in totals
                .Reverse()
                .Where(total => options.Boolean(CommonOptions.Reconcile) && direct.ContainsKey(total.Total.Id))
        )
        {
            MeterForecast[] moved = stateOf(total.Id)
                .Reconciler.Reconcile(
                    calendar,
                    origins,
                    actual,
                    direct[total.Id].WithoutFallbacks(),
                    [.. Members(total).Select(meter => (meter.Load, own[meter.Id]))]
                );
            Array.ForEach(moved, forecast => own[forecast.MeterId] = forecast);
        }

        Array.ForEach(Members(totals[0].Total), meter => own[meter.Id] = doubtOf([meter]).Lifted(own[meter.Id]));
        return new ForecastSet(
            origins,
            work.Map(Members(totals[0].Total), (meter, _) => WithIntervals(own[meter.Id], meter.Load, doubtOf([meter]))),
            [
                .. from total in totals
                let sum = Sum(total.Total.Id, [.. Members(total.Total).Select(meter => own[meter.Id])])
                where !sum.Values.IsEmpty
                let doubt = doubtOf(total.Total.Meters)
                select new TotalForecast(
                    WithIntervals(sum, total.Actual, doubt),
                    direct.TryGetValue(total.Total.Id, out MeterForecast? ofSum) ? doubt.Lifted(ofSum).Values : default,
                    [.. total.Total.Meters.Select(meter => meter.Id)]
                ),
            ]
        );
    }

    private MeterForecast Sum(string id, MeterForecast[] members)
    {
        // The portfolio has a total even while nobody is in supply.
        Series none = id == Meter.TotalId ? new Series(origins[0].Start, new float[origins[^1].End - origins[0].Start]) : default;
        Series Add(Func<MeterForecast, Series> part) => Series.Sum(members.Select(part));

        // Quantiles do not add up, because meters' errors partly cancel. Only a total of one meter can start from that meter's.
        (MeterForecast Meter, int First)[] byStart =
        [
            .. members
                .Select(meter => (meter, Counted: meter.InTotal()))
                .Where(each => !each.Counted.IsEmpty)
                .Select(each => (each.meter, each.Counted.First))
                .OrderBy(each => each.First),
        ];
        IEnumerable<Series> whileAlone = byStart is [var first, ..]
            ? first.Meter.Quantiles.Select(row => row.Before(byStart is [_, var second, ..] ? second.First : int.MaxValue))
            : [];
        return new MeterForecast(id, Series.Overlay([none, Add(meter => meter.InTotal())]), [.. whileAlone], [])
        {
            FromCalendar = Add(meter => meter.FromCalendar),
            FromWeather = Add(meter => meter.FromWeather),
        };
    }

    private MeterForecast WithIntervals(MeterForecast forecast, Series actual, Doubt doubt) =>
        forecast with
        {
            Quantiles = stateOf(forecast.MeterId)
                .Intervals.Quantiles(
                    calendar,
                    origins,
                    actual,
                    forecast.Values,
                    forecast.Quantiles,
                    calibratesNative: options.Choice<IntervalMethod>(CommonOptions.Intervals) != IntervalMethod.Native,
                    doubt
                ),
        };
}

/// <param name="Actual">What its customers drew.</param>
/// <param name="Panels">One for each view if the total has a model of its own, and else none.</param>
internal sealed record TotalInputs(Total Total, Series Actual, IReadOnlyList<PanelView> Panels);
