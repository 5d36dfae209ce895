using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Meters;

public partial class MeterPage(PortfolioStore portfolios, MeterStore meters, NavigationManager navigation)
{
    private (Portfolio Portfolio, MeterView Meter, MeterCharts Charts)? _shown;
    private ElementReference _readings;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery(Name = "id")]
    public string? MeterId { get; set; }

    [SupplyParameterFromQuery]
    public string? Zoom { get; set; }

    /// <summary>The outlier day that is drawn beside the clusters.</summary>
    [SupplyParameterFromQuery]
    public string? Day { get; set; }

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (_shown?.Portfolio.Id != Id || _shown?.Meter.Figures.MeterId != MeterId)
        {
            Portfolio portfolio = (await portfolios.GetAsync(Caller, Id, cancellation)).Portfolio;
            MeterView meter = await meters.GetAsync(Caller, Id, MeterId ?? "", cancellation);
            _shown = (portfolio, meter, new MeterCharts(meter));
        }
    }

    private async Task ShowAsync(TimeWindow window)
    {
        navigation.Set(("zoom", window));
        await _readings.FocusAsync();
    }
}
