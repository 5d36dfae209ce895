using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class PortfolioFrame(MeterStore meters)
{
    private readonly Attempt _retry = new();

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public PortfolioState? State { get; set; }

    [Parameter, EditorRequired]
    public string? Unavailable { get; set; }

    [Parameter, EditorRequired]
    public PortfolioTab Tab { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    [Parameter, EditorRequired]
    public required RenderFragment<PortfolioSummary> ChildContent { get; set; }

    private async Task RetryAsync()
    {
        await meters.RetrySummaryAsync(Caller, State!.View.Portfolio.Id, CancellationToken.None);
        await Changed.InvokeAsync();
    }
}
