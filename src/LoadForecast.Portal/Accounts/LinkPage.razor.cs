using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Accounts;

public partial class LinkPage(LinkActions links)
{
    private AccountLink? _link;
    private string? _tenant;

    [SupplyParameterFromQuery]
    public string? Secret { get; set; }

    private string Title =>
        _link?.Purpose switch
        {
            null => "This link does not work",
            LinkPurpose.SetUp => "Set up LoadForecast",
            LinkPurpose.Invitation => $"Join {_tenant ?? "LoadForecast"}",
            _ => "Choose a new password",
        };

    protected override Task OnInitializedAsync() =>
        Attempt.RunAsync(async () => (_link, _tenant) = await links.OpenAsync(Secret));

    private async Task UseAsync()
    {
        User user = await links.UseAsync(Secret, Sent("email"), NewPassword());
        GoOn(await SignIns.AdmitAsync(user, "a link"));
    }
}
