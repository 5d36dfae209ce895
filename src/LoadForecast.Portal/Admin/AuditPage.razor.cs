using LoadForecast.Platform.Audit;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Admin;

public partial class AuditPage(AuditLog log)
{
    private Listing<AuditLine>? _found;

    [SupplyParameterFromQuery]
    public string? Search { get; set; }

    [SupplyParameterFromQuery]
    public string? Topic { get; set; }

    [SupplyParameterFromQuery]
    public string? From { get; set; }

    [SupplyParameterFromQuery]
    public string? To { get; set; }

    protected override bool IsLive => false;

    private AuditQuery Query => AdminDownloads.QueryOf(Search, Topic, From, To);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        // Later entries would push the rows down while the admin scrolls.
        AuditQuery asked = Query with { Until = Clock.GetUtcNow().UtcDateTime };
        int count = await log.CountAsync(Caller, asked, cancellation);
        _found = new(asked, count, (skipped, most, scrolled) => log.SliceAsync(Caller, asked, skipped, most, scrolled));
    }
}
