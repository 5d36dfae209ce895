using LoadForecast.Portal.Portfolios;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class SettingsPage(NavigationManager navigation)
{
    private async Task DeleteAsync()
    {
        await Programmes.DeleteAsync(Caller, Id, CancellationToken.None);
        navigation.NavigateTo(Addresses.Of(View!.Portfolio.Id, PortfolioTab.Programmes));
    }
}
