using System.Text;
using LoadForecast.Core;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Accounts;

/// <summary>A page that is rendered over plain HTTP, because a circuit cannot set a cookie.</summary>
[ExcludeFromInteractiveRouting, Layout(typeof(BareLayout)), EnableRateLimiting(SignInLimit.Name)]
public abstract class AccountForm : ComponentBase
{
    [CascadingParameter]
    public required HttpContext Http { get; set; }

    [Inject]
    public required SignIns SignIns { get; set; }

    [Inject]
    public required IOptions<SingleSignOnSettings> ProviderSettings { get; set; }

    [SupplyParameterFromQuery]
    public string? ReturnUrl { get; set; }

    protected Attempt Attempt { get; } = new();

    protected UserManager<User> Users => SignIns.UserManager;

    protected SingleSignOnSettings Provider => ProviderSettings.Value;

    /// <summary>Never another site.</summary>
    protected string Onward =>
        RedirectHttpResult.IsLocalUrl(ReturnUrl) && ReturnUrl[0] == '/' && Ascii.IsValid(ReturnUrl) ? ReturnUrl : "/";

    /// <summary>Empty before the form has been sent.</summary>
    protected string Sent(string field) => Http.Request.HasFormContentType ? $"{Http.Request.Form[field]}" : "";

    protected string NewPassword() =>
        Sent("new") == Sent("again")
            ? Sent("new")
            : throw new InputException("The two passwords differ. Type the same one twice.");

    protected void GoTo(string path) => Http.Response.Redirect($"{path}{QueryString.Create(nameof(ReturnUrl), Onward)}");

    protected void GoOn(bool needsCode)
    {
        if (needsCode)
        {
            GoTo(AccountPaths.Code);
        }
        else
        {
            Http.Response.Redirect(Onward);
        }
    }
}
