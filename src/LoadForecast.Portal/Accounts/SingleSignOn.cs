using System.Security.Claims;
using LoadForecast.Core;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace LoadForecast.Portal.Accounts;

public sealed class SingleSignOnSettings
{
    /// <summary>The OpenID Connect provider. Without one, there is no single sign-on.</summary>
    public string Authority { get; set; } = "";

    public string ClientId { get; set; } = "";

    public string ClientSecret { get; set; } = "";

    /// <summary>What the buttons call it.</summary>
    public string Label { get; set; } = "single sign-on";

    public bool IsSet => Authority != "";

    public bool IsValid() =>
        !IsSet
        || (
            ClientId != ""
            && Label != ""
            && Uri.TryCreate(Authority, UriKind.Absolute, out Uri? url)
            && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
        );
}

/// <summary>An identity at the provider is tied to an account by an invitation or by a signed-in user, and never by its address.</summary>
internal static class SingleSignOn
{
    public const string Scheme = "oidc";
    public const string Invitation = "invitation";
    public const string ConnectingUser = "user";
    public const string ReturnUrl = "return";

    public static AuthenticationBuilder AddSingleSignOn(this AuthenticationBuilder builder, SingleSignOnSettings settings) =>
        !settings.IsSet ? builder : builder.AddOpenIdConnect(Scheme, oidc =>
            {
                oidc.Authority = settings.Authority;
                oidc.ClientId = settings.ClientId;
                oidc.ClientSecret = settings.ClientSecret;
                (oidc.SignInScheme, oidc.RequireHttpsMetadata) = (
                    IdentityConstants.ExternalScheme,
                    !new Uri(settings.Authority).IsLoopback
                );

                // The answer comes by a redirect and not by a post from another site, so no cookie needs to cross sites.
                oidc.ResponseType = "code";
                oidc.ResponseMode = "query";
                foreach (CookieBuilder cookie in new[] { oidc.CorrelationCookie, oidc.NonceCookie })
                {
                    (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
                }

                oidc.Events.OnRedirectToIdentityProvider = leaving =>
                {
                    leaving.ProtocolMessage.RedirectUri = leaving.HttpContext.PublicUrlOf(oidc.CallbackPath.Value![1..]);
                    return Task.CompletedTask;
                };
                oidc.Events.OnRemoteFailure = failure =>
                {
                    failure.Response.Redirect(AccountPaths.FromProvider);
                    failure.HandleResponse();
                    return Task.CompletedTask;
                };
            });

    /// <summary>Sends the browser to the provider. What is to be done afterwards travels along, encrypted.</summary>
    public static async Task LeaveForProviderAsync(this HttpContext context, string purpose, string? value)
    {
        try
        {
            await context.ChallengeAsync(
                Scheme,
                new AuthenticationProperties { RedirectUri = AccountPaths.FromProvider, Items = { [purpose] = value } }
            );
        }
        catch (Exception cause)
            when (cause is InvalidOperationException or HttpRequestException or OpenIdConnectProtocolException)
        {
            throw new InputException(
                "The single sign-on provider does not answer as it should. Try again later, or tell the platform admin.",
                cause
            );
        }
    }

    /// <summary>What the provider has just said, once. Its issuer is part of the identity, so another provider cannot take accounts over.</summary>
    public static async Task<(UserLoginInfo Identity, AuthenticationProperties Carried)> TakeAnswerAsync(this HttpContext context)
    {
        AuthenticateResult answer = await context.AuthenticateAsync(IdentityConstants.ExternalScheme);
        await context.SignOutAsync(IdentityConstants.ExternalScheme);
        return answer.Principal?.FindFirst(ClaimTypes.NameIdentifier) is { } subject
            ? (new UserLoginInfo(Scheme, Secret.HashOf($"{subject.Issuer}\n{subject.Value}"), subject.Issuer), answer.Properties!)
            : throw new InputException("The single sign-on was cancelled, refused or took too long. Start it again.");
    }
}
