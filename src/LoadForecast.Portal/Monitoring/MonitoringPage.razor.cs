using LoadForecast.Platform.Market;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Monitoring;

public partial class MonitoringPage(LiveMonitor monitor, LiveWorth worth)
{
    private const int AlertsShown = 4;

    private MonitorView? _view;
    private LiveWorthView? _worth;

    [SupplyParameterFromQuery]
    public string? Days { get; set; }

    private int DaysShown => UrlState.Number(Days, 0) is var asked && LiveAccuracy.Periods.Contains(asked) ? asked : 30;

    protected override async Task LoadTabAsync(LiveState state, CancellationToken cancellation) =>
        (_view, _worth) = state.Shown is { Deployment.Id: var id }
            ? (
                await monitor.GetAsync(Caller, id, DaysShown, cancellation),
                await worth.GetAsync(Caller, id, DaysShown, cancellation)
            )
            : (null, null);
}
