using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Takes a portfolio through a run of origins: each meter's forecasts, and then each lead's totals.</summary>
internal static class PortfolioForecaster
{
    public static ForecastsByLead Forecast(
        Forecaster forecaster,
        Dataset data,
        IReadOnlyList<AsOf> views,
        ForecastState state,
        Work work
    )
    {
        Origin[][] leads =
        [
            .. views
                .SelectMany(view => forecaster.Plan.Spec.Leads(view.Origin, data.Calendar).Index())
                .GroupBy(part => part.Index, part => part.Item)
                .Select(lead => lead.ToArray()),
        ];
        bool HasJoined(Meter meter) => meter.Load.First < views[^1].Origin.End;
        (Total Total, Meter AsMeter)[] totals =
        [
            .. Total
                .All(data, forecaster.Entry.Options.Text(CommonOptions.Segments))
                .Select(total => total with { Meters = [.. total.Meters.Where(HasJoined)] })
                .Where(total => total.Meters.Count > 0 || total.Id == Meter.TotalId)
                .Select(total => (total, forecaster.Plan.AsMeter(total, data))),
        ];
        MeterForecast?[][] own = work.Part(0, 0.9)
            .Map<Meter, MeterForecast?[]>(
                [
                    .. data.Meters.Where(HasJoined),
                    .. totals.Select(total => total.AsMeter).Where(total => forecaster.GroupOf(total.Id) is not null),
                ],
                (meter, part) => new MeterForecaster(forecaster, meter, views, leads, state).Forecast(part)
            );
        return new ForecastsByLead(
            views,
            work.Part(0.9, 1)
                .Map([.. leads.Index()], (lead, part) =>
                    new LeadFinisher(forecaster.Entry.Options, data.Calendar, lead.Item, id =>
                        state.Of(id, lead.Index, data.Calendar)
                    ).Finish(own.Select(meter => meter[lead.Index]).OfType<MeterForecast>(), totals, part)
                )
        );
    }
}
