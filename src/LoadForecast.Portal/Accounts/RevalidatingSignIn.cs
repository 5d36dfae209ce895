using System.Security.Claims;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Storage;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Portal.Accounts;

/// <summary>An open tab makes no HTTP requests, so without this it would outlive its session and any change to its user's account.</summary>
internal sealed class RevalidatingSignIn(ILoggerFactory loggers, Access access)
    : RevalidatingServerAuthenticationStateProvider(loggers)
{
    /// <summary>The claim that tells a tab why it has lost its sign-in.</summary>
    public const string EndingClaim = "ending";

    protected override TimeSpan RevalidationInterval => TimeSpan.FromSeconds(10);

    /// <summary>Takes the tab's sign-in away if it no longer counts.</summary>
    public async Task<bool> IsCurrentAsync()
    {
        ClaimsPrincipal user = (await GetAuthenticationStateAsync()).User;
        if (user.Identity?.IsAuthenticated != true)
        {
            return false;
        }

        try
        {
            if (await access.EndingOfAsync(user) is not { } ending)
            {
                return true;
            }

            SetAuthenticationState(
                Task.FromResult(new AuthenticationState(new(new ClaimsIdentity([new(EndingClaim, $"{ending}")]))))
            );
            return false;
        }
        catch (Exception fault) when (fault.IsOutage())
        {
            // Without the database nothing can be read or changed either. The page says so, and keeps what was typed.
            return true;
        }
    }

    // False would have the base class sign the tab out once more, without the reason.
    protected override async Task<bool> ValidateAuthenticationStateAsync(
        AuthenticationState authenticationState,
        CancellationToken cancellationToken
    )
    {
        await IsCurrentAsync();
        return true;
    }
}
