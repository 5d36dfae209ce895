using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Identity;

namespace LoadForecast.Portal.Accounts;

/// <summary>Rendered over plain HTTP, because a circuit cannot set a cookie.</summary>
public partial class SignIn(SignInManager<User> signIns, NavigationManager navigation)
{
    public const string Path = "/sign-in";

    private string? _error;

    [SupplyParameterFromForm]
    public string? Email { get; set; }

    [SupplyParameterFromForm]
    public string? Password { get; set; }

    [SupplyParameterFromQuery]
    public string? ReturnUrl { get; set; }

    private async Task SubmitAsync()
    {
        SignInResult result = await signIns.PasswordSignInAsync(
            Email?.Trim() ?? "",
            Password ?? "",
            isPersistent: false,
            lockoutOnFailure: true
        );
        if (result.Succeeded)
        {
            navigation.NavigateTo(RedirectHttpResult.IsLocalUrl(ReturnUrl) ? ReturnUrl : "/");
        }
        else
        {
            _error = result.IsLockedOut
                ? "Too many wrong passwords. Wait five minutes, and try again."
                : "The email or the password is wrong. Check both, and try again.";
        }
    }
}
