using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Admin;

public partial class TenantsPage(TenantDirectory tenants, NavigationManager navigation)
{
    private readonly Attempt _attempt = new();
    private Paged<TenantView>? _found;
    private string _name = "";

    [SupplyParameterFromQuery]
    public string? Search { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => _found?.Items.Any(view => view.Tenant.State == TenantState.Deleting) == true;

    protected override async Task LoadAsync(CancellationToken cancellation) =>
        _found = await tenants.ListAsync(Caller, Search ?? "", UrlState.Number(Page, 1), cancellation);

    private async Task CreateAsync() =>
        navigation.NavigateTo($"tenants/{await tenants.CreateAsync(Caller, _name, CancellationToken.None)}");
}
