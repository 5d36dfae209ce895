using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class NewPortfolioPage(PortfolioStore portfolios, NavigationManager navigation)
{
    private readonly Attempt _attempt = new();
    private string _name = "";
    private string _timeZone = "";
    private string _gateClosure = ClockTime.Write(ClockTime.UsualGateClosure)!;
    private string _holidayRegion = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    private async Task CreateAsync()
    {
        Guid id = await portfolios.CreateAsync(
            Caller,
            _name,
            _timeZone,
            _holidayRegion,
            isSynthetic: false,
            CancellationToken.None,
            ClockTime.Read(_gateClosure, "The gate closure")
        );
        navigation.NavigateTo(Addresses.Of(id, PortfolioTab.Data));
    }
}
