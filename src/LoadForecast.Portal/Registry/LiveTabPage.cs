using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Registry;

/// <param name="Shown">The deployment of the horizon in the URL, or else one that forecasts, by preference the day ahead. Null if there has been no promotion.</param>
public sealed record LiveState(PortfolioView View, IReadOnlyList<DeploymentView> Deployments, DeploymentView? Shown)
{
    public Portfolio Portfolio => View.Portfolio;

    public string LocalTime(DateTime utc) => Texts.LocalTime(utc, Portfolio.TimeZone);
}

/// <summary>A tab about a portfolio's live use.</summary>
public abstract class LiveTabPage : LivePage
{
    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery(Name = "horizon")]
    public string? HorizonText { get; set; }

    [Inject]
    public required PortfolioStore Portfolios { get; set; }

    [Inject]
    public required ModelRegistry Registry { get; set; }

    /// <summary>Null until all of the tab has loaded.</summary>
    protected LiveState? State { get; private set; }

    // Schedules and uploads change what it shows without anyone pressing anything.
    protected sealed override bool IsLive => Unavailable is null;

    protected override bool Follows(JobNews news) =>
        news.HasStartOrEnd
        || news.Touches(Id)
        || (State?.Deployments ?? []).Any(live => news.Touches(live.Deployment.Id) || news.Touches(live.Refit?.Jobs ?? []));

    protected sealed override async Task LoadAsync(CancellationToken cancellation)
    {
        DeploymentView[] all =
        [
            .. (await Registry.DeploymentsAsync(Caller, Id, cancellation)).Where(each => Shows(each.Deployment)),
        ];
        Horizon? asked = Horizon.TryParse(HorizonText);
        var state = new LiveState(
            await Portfolios.GetAsync(Caller, Id, cancellation),
            all,
            all.OrderByDescending(each =>
                    (each.Deployment.Horizon == asked, each.Champion is not null, each.Deployment.Horizon == Horizon.Day)
                )
                .FirstOrDefault()
        );
        await LoadTabAsync(state, cancellation);
        State = state;
    }

    protected virtual bool Shows(Deployment deployment) => true;

    protected abstract Task LoadTabAsync(LiveState state, CancellationToken cancellation);
}
