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

    private void Show(Horizon horizon) =>
        navigation.Set(
            ("horizon", horizon == Glance ? null : horizon),
            ("issue", null),
            ("page", null),
            ("week", null),
            ("meter", null)
        );
}
