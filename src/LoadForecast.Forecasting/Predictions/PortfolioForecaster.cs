using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Totals;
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
        (data, Dictionary<string, Outage[]> outages) = LocationModel.Prepare(data, forecaster.Plan);
        Origin[][] leads =
        [
            .. views
                .SelectMany(view => forecaster.Plan.Spec.Leads(view.Origin, data.Calendar).Index())
                .GroupBy(part => part.Index, part => part.Item)
                .Select(lead => lead.ToArray()),
        ];
        var book = new BookLoad(data, forecaster.Plan);
        TotalInputs[] totals =
        [
            .. Total
                .All(data, forecaster.Entry.Options.Text(CommonOptions.Segments))
                .Select(total => new TotalInputs(
                    total,
                    book.Of(total),
                    forecaster.GroupOf(total.Id) is not null && forecaster.Plan.PanelOf(total, data) is { Meters: [_, ..] } panel
                        ? panel.In(views)
                        : []
                )),
        ];
        MeterForecast?[][] own = work.Part(0, 0.9)
            .Map<Func<int, Meter>, MeterForecast?[]>(
                [
                    .. data.Customers.Select<Meter, Func<int, Meter>>(meter => _ => meter),
                    .. totals
                        .Where(total => total.Panels is not [])
                        .Select<TotalInputs, Func<int, Meter>>(total => view => total.Panels[view].Meter),
                ],
                (meterAt, part) => new MeterForecaster(forecaster, meterAt, views, leads, state).Forecast(part)
            );
        var doubt = new LocationDoubt(forecaster, data, outages, views);
        return new ForecastsByLead(
            views,
            work.Part(0.9, 1)
                .Map([.. leads.Index()], (lead, part) =>
                    new LeadFinisher(forecaster.Entry.Options, data.Calendar, lead.Item, doubt.At(lead.Item), id =>
                        state.Of(id, lead.Index, data.Calendar)
                    ).Finish(
                        Joiners.Shaped(
                            data,
                            forecaster.Plan,
                            [.. own.Select(meter => meter[lead.Index]).OfType<MeterForecast>()]
                        ),
                        totals,
                        part
                    )
                )
        );
    }
}
