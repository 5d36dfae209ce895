using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Tenants;
using NodaTime;

namespace LoadForecast.App.Demo;

/// <summary>
/// Gives a portfolio a champion with a past. It is fitted without the last days, and then forecasts each of them from what was known
/// before it. The portal shows those forecasts as issued afterwards.
/// </summary>
internal sealed class DemoChampion(
    PortfolioStore portfolios,
    ModelRegistry registry,
    Promotions promotions,
    LiveForecasts forecasts
)
{
    private const int PastDays = 10;

    public async Task EnsureAsync(Caller analyst, Guid portfolioId, CancellationToken cancellation)
    {
        (Portfolio portfolio, var data) = await portfolios.GetAsync(analyst, portfolioId, cancellation);
        if (data is not { FirstDay: { } firstDay, LastDay: { } lastDay } || lastDay.DayNumber - firstDay.DayNumber < 4 * PastDays)
        {
            return;
        }

        LocalDate first = LocalDate.FromDateOnly(lastDay).PlusDays(1 - PastDays);
        if (await registry.DeploymentsAsync(analyst, portfolioId, cancellation) is [])
        {
            var versions = await registry.ListAsync(analyst, portfolioId, archived: false, page: 1, cancellation);
            if (versions.Items.LastOrDefault(view => view.Version.Model == ModelCatalogue.Default) is not { } chosen)
            {
                return;
            }

            DateTime until = first.AtStartOfDayInZone(TimeZones.Named(portfolio.TimeZone)).ToDateTimeUtc();
            await promotions.PromoteAsync(analyst, chosen.Version.Id, cancellation, until);
        }

        DeploymentView live;
        while (
            (live = (await registry.DeploymentsAsync(analyst, portfolioId, cancellation))[0]).Refit?.Refit.State
            == RefitState.Training
        )
        {
            await Task.Delay(DemoLoader.Pause, cancellation);
        }

        var issued = await forecasts.ListAsync(analyst, live.Deployment.Id, page: 1, cancellation);
        if (live is { Champion: not null, Former: null } && issued.Paging.Total <= 1)
        {
            foreach (int day in Enumerable.Range(0, PastDays + 1))
            {
                await forecasts.OrderAsync(analyst, live.Deployment.Id, first.PlusDays(day), cancellation);
            }

            await forecasts.OrderAsync(analyst, live.Deployment.Id, day: null, cancellation);
        }
    }
}
