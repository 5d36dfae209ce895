using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Admin;

public partial class AuditPage(AuditLog log)
{
    private Paged<AuditLine>? _found;

    [SupplyParameterFromQuery]
    public string? Search { get; set; }

    [SupplyParameterFromQuery]
    public string? Topic { get; set; }

    [SupplyParameterFromQuery]
    public string? From { get; set; }

    [SupplyParameterFromQuery]
    public string? To { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => false;

    private AuditQuery Query => AdminDownloads.QueryOf(Search, Topic, From, To);

    protected override async Task LoadAsync(CancellationToken cancellation) =>
        _found = await log.SearchAsync(Caller, Query, UrlState.Number(Page, 1), cancellation);
}
