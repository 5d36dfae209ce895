using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Shell;

public partial class MainLayout(TenantDirectory tenants, NavigationManager navigation, IJSRuntime browser)
{
    private Caller? _caller;
    private string? _tenant;
    private string? _path;
    private ErrorBoundary? _boundary;

    [CascadingParameter]
    public required Task<AuthenticationState> Authentication { get; set; }

    // Another page starts with the focus on its content, so that the keyboard need not pass the top bar each time.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        string path = new Uri(navigation.Uri).AbsolutePath;
        bool hasMoved = _path is not null && _path != path;
        _path = path;
        if (hasMoved && _caller is not null)
        {
            await browser.InvokeVoidAsync("focusContent");
        }
    }

    // This runs again when the circuit's sign-in is revalidated, which takes the pages away from a user who has lost it.
    protected override async Task OnParametersSetAsync()
    {
        _boundary?.Recover();
        AuthenticationState state = await Authentication;
        _caller = state.User.Identity?.IsAuthenticated == true ? Caller.From(state.User) : null;
        if (_caller is null)
        {
            navigation.NavigateTo(
                $"{Accounts.AccountPaths.SignIn}?ended={state.User.FindFirst(Accounts.RevalidatingSignIn.EndingClaim)?.Value}",
                forceLoad: true
            );
        }
        else
        {
            _tenant ??= (await tenants.OwnAsync(_caller, CancellationToken.None))?.Name;
        }
    }

    // Only refusals are worded for users.
    private static string MessageOf(Exception fault) =>
        fault is InputException or NotFoundException or ForbiddenException
            ? fault.Message
            : "Something went wrong that is not your fault. Reload the page, and tell your admin if it happens again.";
}
