using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Nominations;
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
    LiveForecasts forecasts,
    NominationStore nominations,
    TimeProvider clock
)
{
    private const int FewDays = 10;
    private const int Month = 30;

    /// <param name="isShowcase">Whether it gets a month of nominations, and a draft whose gate is still open.</param>
    /// <returns>Whether there are enough readings for a champion.</returns>
    public async Task<bool> EnsureDayAsync(Caller analyst, Guid portfolioId, bool isShowcase, CancellationToken cancellation)
    {
        int pastDays = isShowcase ? Month : FewDays;
        (Portfolio portfolio, var data) = await portfolios.GetAsync(analyst, portfolioId, cancellation);
        if (data is not { FirstDay: { } firstDay, LastDay: { } lastDay } || lastDay.DayNumber - firstDay.DayNumber < 4 * pastDays)
        {
            return false;
        }

        // The readings are a day late, so training ends a day before the first that is forecast.
        DateTimeZone zone = TimeZones.Named(portfolio.TimeZone);
        LocalDate first = LocalDate.FromDateOnly(lastDay).PlusDays(1 - pastDays);
        DateTime until = first.PlusDays(-1).AtStartOfDayInZone(zone).ToDateTimeUtc();
        if (
            await NewChampionAsync(analyst, portfolioId, Horizon.Day, ModelCatalogue.Default, until, cancellation) is not { } live
        )
        {
            return true;
        }

        // East of Greenwich, today may be the second day after the readings.
        LocalDate today = Instant.FromDateTimeOffset(clock.GetUtcNow()).InZone(zone).Date;
        foreach (LocalDate day in Enumerable.Range(0, pastDays + 2).Select(first.PlusDays).Where(day => day <= today))
        {
            await forecasts.OrderAsync(analyst, live, day, cancellation);
        }

        await forecasts.OrderAsync(analyst, live, day: null, cancellation);
        if (
            isShowcase
            && (await nominations.GetAsync(analyst, live, today.PlusDays(1), cancellation)).GateAt <= clock.GetUtcNow()
        )
        {
            await forecasts.OrderAsync(analyst, live, today.PlusDays(2), cancellation);
        }

        return true;
    }

    /// <summary>Promotes the first version of a model for a horizon, if there is one. A new champion forecasts by itself.</summary>
    public Task EnsureAsync(Caller analyst, Guid portfolioId, Horizon horizon, string model, CancellationToken cancellation) =>
        NewChampionAsync(analyst, portfolioId, horizon, model, until: null, cancellation);

    /// <returns>The deployment, if it has its first champion and that has no past yet.</returns>
    private async Task<Guid?> NewChampionAsync(
        Caller analyst,
        Guid portfolioId,
        Horizon horizon,
        string model,
        DateTime? until,
        CancellationToken cancellation
    )
    {
        async Task<DeploymentView?> LiveAsync() =>
            (await registry.DeploymentsAsync(analyst, portfolioId, cancellation)).FirstOrDefault(view =>
                view.Deployment.Horizon == horizon
            );
        if (await LiveAsync() is null)
        {
            var versions = await registry.ListAsync(analyst, portfolioId, archived: false, page: 1, cancellation);
            if (
                versions.Items.LastOrDefault(view => view.Version.Model == model && view.Version.Horizon == horizon)
                is not { } chosen
            )
            {
                return null;
            }

            await promotions.PromoteAsync(analyst, chosen.Version.Id, cancellation, until);
        }

        DeploymentView? live = await LiveAsync();
        while (live?.Refit?.Refit.State == RefitState.Training)
        {
            await Task.Delay(DemoLoader.Pause, cancellation);
            live = await LiveAsync();
        }

        return
            live is { Champion: not null, Former: null }
            && (await forecasts.ListAsync(analyst, live.Deployment.Id, page: 1, cancellation)).Paging.Total <= 1
            ? live.Deployment.Id
            : null;
    }
}
