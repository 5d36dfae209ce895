using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenIddict.Abstractions;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace LoadForecast.Browser.Tests;

/// <summary>A real OpenID Connect provider on loopback, with one client. It takes every visitor for <see cref="Subject"/>.</summary>
public sealed class IdentityProvider : IAsyncDisposable
{
    public const string ClientId = "portal",
        ClientSecret = "synthetic-secret";

    private readonly WebApplication _app;

    public IdentityProvider(string redirect)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(Url);
        builder
            .Services.AddRouting()
            .AddOpenIddict()
            .AddServer(server =>
            {
                server
                    .SetAuthorizationEndpointUris("authorize")
                    .SetTokenEndpointUris("token")
                    .AllowAuthorizationCodeFlow()
                    .RequireProofKeyForCodeExchange();
                server.AddEphemeralEncryptionKey().AddEphemeralSigningKey().EnableDegradedMode().RegisterScopes("profile");
                server.UseAspNetCore().DisableTransportSecurityRequirement();
                On<ValidateAuthorizationRequestContext>(server, asked =>
                    asked.ClientId == ClientId && asked.RedirectUri == redirect
                );
                On<ValidateTokenRequestContext>(server, asked => asked.Request.ClientSecret == ClientSecret);
                On<HandleAuthorizationRequestContext>(server, asked =>
                {
                    asked.Principal = Subject is null
                        ? null
                        : new ClaimsPrincipal(new ClaimsIdentity([new("sub", Subject)], "test")).SetScopes("openid");
                    return Subject is not null;
                });
            });
        _app = builder.Build();
        _app.UseAuthentication();
        _app.Start();
    }

    public string Url { get; } = $"http://127.0.0.1:{RunningServer.FreePort()}";

    /// <summary>Null refuses them.</summary>
    public string? Subject { get; set; }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static void On<T>(OpenIddictServerBuilder server, Func<T, bool> accepts)
        where T : BaseValidatingContext =>
        server.AddEventHandler<T>(handler =>
            handler.UseInlineHandler(context =>
            {
                if (!accepts(context))
                {
                    context.Reject("access_denied");
                }

                return default;
            })
        );
}
