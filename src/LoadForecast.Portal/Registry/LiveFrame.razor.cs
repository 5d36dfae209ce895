using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Registry;

public partial class LiveFrame(NavigationManager navigation)
{
    // No deployment has this horizon.
    private static readonly Horizon Glance = Horizon.Days(0);

    [Parameter, EditorRequired]
    public LiveState? State { get; set; }

    [Parameter, EditorRequired]
    public string? Unavailable { get; set; }

    [Parameter, EditorRequired]
    public PortfolioTab Tab { get; set; }

    [Parameter, EditorRequired]
    public required RenderFragment<DeploymentView> ChildContent { get; set; }

    /// <summary>Whether the Forecast tab shows all the horizons together.</summary>
    [Parameter]
    public bool IsGlance { get; set; }

    private (Horizon, string)[] Choices =>
        [
            .. Tab == PortfolioTab.Forecast ? [(Glance, "At a glance")] : Array.Empty<(Horizon, string)>(),
            .. State!.Deployments.Select(each => (each.Deployment.Horizon, each.Deployment.Horizon.InWords())),
        ];

    private string WhatPromotionBrings =>
        Tab == PortfolioTab.Nomination
            ? "Once a model of whole days is promoted, each day gets a draft that you can check, adjust and approve. It locks at gate closure."
            : "Once a model from a run is promoted, it forecasts every day by itself, and is scored as the readings arrive.";

    private string WhyNoChampion(DeploymentView shown)
    {
        bool isBeingFitted = State!.Deployments.Any(each =>
            (IsGlance || each == shown) && each.Refit?.Refit.State == RefitState.Training
        );
        return isBeingFitted
            ? "The champion is being fitted. Its first forecast follows."
            : "Forecasting is stopped, since there is no champion.";
    }

    private void Show(Horizon horizon) =>
        navigation.Set(
            ("horizon", horizon == Glance ? null : horizon),
            ("issue", null),
            ("page", null),
            ("week", null),
            ("meter", null)
        );
}
