using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Admin;

public partial class OwnDataPage(TenantDirectory tenants, PortfolioStore portfolios, MeterEraser eraser)
{
    private readonly Attempt _attempt = new();
    private TenantView? _tenant;
    private IReadOnlyList<PortfolioView> _portfolios = [];
    private Paged<ErasureView>? _erasures;
    private string _portfolio = "";
    private string _meter = "";

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => _erasures?.Items.Any(view => view.Erasure.FilesClearedAt is null) == true;

    protected override bool Follows(JobNews news) => news.HasStartOrEnd;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        _erasures = await eraser.ListAsync(Caller, UrlState.Number(Page, 1), cancellation);
        _portfolios = await portfolios.ListAsync(Caller, cancellation);
        _portfolio = _portfolio == "" && _portfolios is [var first, ..] ? $"{first.Portfolio.Id}" : _portfolio;
        _tenant = await tenants.OwnUsageAsync(Caller, cancellation);
    }

    private async Task EraseAsync()
    {
        await eraser.EraseAsync(Caller, Guid.Parse(_portfolio), _meter.Trim(), CancellationToken.None);
        _meter = "";
        await ReloadAsync();
    }
}
