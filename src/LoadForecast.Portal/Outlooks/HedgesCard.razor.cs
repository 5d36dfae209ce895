using LoadForecast.Core;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class HedgesCard(HedgeStore hedges)
{
    private const int BlocksAtOnce = 10;

    private readonly Attempt _adding = new();
    private string _product = nameof(HedgeProduct.Base);
    private string _from = "";
    private string _to = "";
    private string _mw = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required OutlookView View { get; set; }

    [Parameter]
    public int Page { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    private Paging Paging => new(View.Hedges.Count, BlocksAtOnce, Page);

    private async Task AddAsync()
    {
        DateOnly from = Month.Parse(_from, "The first month") ?? View.Issued.FirstDay;
        var hedge = new Hedge(
            UrlState.Choice<HedgeProduct>(_product),
            from,
            Month.Parse(_to, "The last month") ?? from,
            Typed.Number<double>(_mw, "The power")
        );
        await hedges.AddAsync(Caller, View.Issued.PortfolioId, hedge, CancellationToken.None);
        _mw = "";
        await Changed.InvokeAsync();
    }

    private async Task RemoveAsync(HedgeBlock block)
    {
        await hedges.RemoveAsync(Caller, block.Id, CancellationToken.None);
        await Changed.InvokeAsync();
    }
}
