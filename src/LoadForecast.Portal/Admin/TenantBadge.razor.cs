using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Admin;

public partial class TenantBadge
{
    [Parameter, EditorRequired]
    public required TenantView View { get; set; }

    private (string Class, string Text) Look =>
        View.Tenant.State switch
        {
            TenantState.Deleting => ("failed", "Being deleted"),
            TenantState.Suspended => ("caution", "Suspended"),
            _ when View.FirstInvitation is not null => ("running", "Admin invited"),
            _ => View.IsUnclaimed ? ("", "No admin yet") : ("succeeded", "Active"),
        };
}
