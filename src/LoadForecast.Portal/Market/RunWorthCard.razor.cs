using LoadForecast.Platform.Market;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Market;

public partial class RunWorthCard(MarketStore market)
{
    private Worth? _worth;
    private RunReport? _loaded;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required RunReport Report { get; set; }

    protected override async Task OnParametersSetAsync()
    {
        if (!ReferenceEquals(_loaded, Report))
        {
            _loaded = Report;
            _worth = await market.WorthAsync(Caller, Report, CancellationToken.None);
        }
    }
}
