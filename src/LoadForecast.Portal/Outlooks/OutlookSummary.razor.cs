using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class OutlookSummary
{
    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required OutlookView View { get; set; }

    [Parameter, EditorRequired]
    public required string TimeZone { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Deleted { get; set; }

    private IssuedOutlook Issued => View.Issued;

    private string AddressOf(string file) => $"outlooks/{Issued.Id}/files/{file}";
}
