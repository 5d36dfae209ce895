using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class NewPortfolioPage(PortfolioBook portfolios, NavigationManager navigation)
{
    private string? _name,
        _timeZone,
        _error;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    private static Task<IEnumerable<string>> FindZones(string? text, CancellationToken cancellation) =>
        Task.FromResult(
            TimeZones.Names.Where(name => name.Contains(text?.Trim().Replace(' ', '_') ?? "", StringComparison.OrdinalIgnoreCase))
        );

    private async Task CreateAsync()
    {
        try
        {
            navigation.NavigateTo(
                $"portfolios/{await portfolios.CreateAsync(Caller, _name ?? "", _timeZone ?? "", isSynthetic: false, CancellationToken.None)}"
            );
        }
        catch (InputException fault)
        {
            _error = fault.Message;
        }
    }
}
