using System.Text.Encodings.Web;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Api;

/// <summary>The API takes keys and never cookies, so no other site can make a user's browser call it.</summary>
internal sealed class KeyAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers,
    UrlEncoder encoder,
    KeyRing keys,
    ApiLimits limits
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string Name = "Bearer";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
        $"{Request.Headers.Authorization}".Split(' ', 2) is [var scheme, var secret]
        && scheme.Equals(Name, StringComparison.OrdinalIgnoreCase)
        && await keys.FindAsync(secret.Trim(), Context.RequestAborted) is { } key
            ? AuthenticateResult.Success(
                new AuthenticationTicket(new Caller(key.TenantId, key.Actor, key.Role).AsPrincipal(Name), Name)
            )
            : AuthenticateResult.NoResult();

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (!limits.AdmitsStranger(Context))
        {
            return ApiLimits.RefuseAsync(Context);
        }

        Response.Headers.WWWAuthenticate = Name;
        return TypedResults
            .Problem(
                "Send a key that is neither expired nor revoked, as 'Authorization: Bearer KEY'. If yours is such a key, ask the platform admin whether your tenant is suspended.",
                statusCode: StatusCodes.Status401Unauthorized
            )
            .ExecuteAsync(Context);
    }
}
