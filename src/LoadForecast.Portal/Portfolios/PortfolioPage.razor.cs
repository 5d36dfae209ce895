using LoadForecast.Platform.Meters;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class PortfolioPage(NavigationManager navigation)
{
    private Guid? _charted;
    private PortfolioCharts? _charts;

    [SupplyParameterFromQuery]
    public string? View { get; set; }

    [SupplyParameterFromQuery]
    public string? Zoom { get; set; }

    private LoadView Shown => UrlState.Choice<LoadView>(View);

    protected override async Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation)
    {
        if (summary?.Id != _charted)
        {
            _charts = await Meters.DigestAsync(Caller, Id, cancellation) is { } digest ? new PortfolioCharts(digest) : null;
            _charted = summary?.Id;
        }
    }

    private async Task DeleteAsync()
    {
        await Portfolios.DeleteAsync(Caller, Id, CancellationToken.None);
        navigation.NavigateTo("");
    }
}
