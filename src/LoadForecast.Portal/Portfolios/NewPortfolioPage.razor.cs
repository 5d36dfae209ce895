using LoadForecast.Core;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class NewPortfolioPage(PortfolioBook portfolios, NavigationManager navigation)
{
    private string? _name,
        _timeZone,
        _holidayRegion,
        _error;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    private async Task CreateAsync()
    {
        try
        {
            navigation.NavigateTo(
                $"portfolios/{await portfolios.CreateAsync(Caller, _name ?? "", _timeZone ?? "", _holidayRegion, isSynthetic: false, CancellationToken.None)}/data"
            );
        }
        catch (InputException fault)
        {
            _error = fault.Message;
        }
    }
}
