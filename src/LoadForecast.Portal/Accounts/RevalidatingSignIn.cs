using LoadForecast.Platform.Accounts;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Portal.Accounts;

/// <summary>An open tab makes no HTTP requests, so without this it would outlive a change to its user's account.</summary>
internal sealed class RevalidatingSignIn(ILoggerFactory loggers, Access access)
    : RevalidatingServerAuthenticationStateProvider(loggers)
{
    protected override TimeSpan RevalidationInterval => TimeSpan.FromSeconds(10);

    protected override Task<bool> ValidateAuthenticationStateAsync(
        AuthenticationState authenticationState,
        CancellationToken cancellationToken
    ) => access.IsCurrentAsync(authenticationState.User);
}
