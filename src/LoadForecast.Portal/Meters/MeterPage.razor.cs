using LoadForecast.Platform.Customers;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Meters;

public partial class MeterPage(
    PortfolioStore portfolios,
    MeterStore meters,
    ContractStore contracts,
    NavigationManager navigation
)
{
    private (Portfolio Portfolio, MeterView Meter, MeterCharts Charts)? _shown;
    private ElementReference _readings;

    // The portfolio, if the meter is a customer without readings.
    private Portfolio? _ofUnread;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery(Name = "id")]
    public string? MeterId { get; set; }

    [SupplyParameterFromQuery]
    public string? Zoom { get; set; }

    /// <summary>The outlier day that is drawn beside the clusters.</summary>
    [SupplyParameterFromQuery]
    public string? Day { get; set; }

    /// <summary>Opens the page even for a meter that the portfolio has not heard of, so that it can be added.</summary>
    [SupplyParameterFromQuery]
    public string? Joiner { get; set; }

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (_shown?.Portfolio.Id != Id || _shown?.Meter.Figures.MeterId != MeterId)
        {
            Portfolio portfolio = (await portfolios.GetAsync(Caller, Id, cancellation)).Portfolio;
            try
            {
                MeterView meter = await meters.GetAsync(Caller, Id, MeterId ?? "", cancellation);
                _shown = (portfolio, meter, new MeterCharts(meter));
                _ofUnread = null;
            }
            catch (NotFoundException) when (MeterId is { Length: > 0 })
            {
                if (Joiner is null && (await contracts.GetAsync(Caller, Id, MeterId, cancellation)).IsEmpty)
                {
                    throw;
                }

                _shown = null;
                _ofUnread = portfolio;
            }
        }
    }

    private async Task ShowAsync(TimeWindow window)
    {
        navigation.Set(("zoom", window));
        await _readings.FocusAsync();
    }
}
