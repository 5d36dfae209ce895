using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Connections;

public partial class NewConnectionPage(PortfolioStore portfolios, ConnectionStore store, NavigationManager navigation)
{
    private Portfolio? _portfolio;
    private SavedConnection? _saved;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Kind { get; set; }

    protected override bool IsLive => false;

    private ConnectionKind Chosen => UrlState.Choice(Kind, ConnectionKind.SftpFeed);

    private string? WhyNot => store.WhyNot(Chosen);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        Caller.TenantToAnalyse();
        _portfolio = (await portfolios.GetAsync(Caller, Id, cancellation)).Portfolio;
    }

    private void Show(SavedConnection saved)
    {
        _saved = saved;
        if (saved.SigningSecret is null)
        {
            navigation.NavigateTo(ConnectionWords.AddressOf(saved.Id), replace: true);
        }
    }
}
