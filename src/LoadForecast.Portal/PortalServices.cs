using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Accounts;
using LoadForecast.Portal.Api;
using LoadForecast.Portal.DemandResponse;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Reports;
using LoadForecast.Portal.Shell;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;

namespace LoadForecast.Portal;

public static class PortalServices
{
    // Charts and MudBlazor set styles inline. Scripts come from this application alone.
    private const string ContentSecurityPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'self'; frame-ancestors 'none'";

    public static IServiceCollection AddPortal(this IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddMudServices();
        services.AddCascadingAuthenticationState().AddScoped<AuthenticationStateProvider, RevalidatingSignIn>();
        services.AddAuthentication(IdentityConstants.ApplicationScheme).AddIdentityCookies();
        services.ConfigureApplicationCookie(cookie => (cookie.LoginPath, cookie.Cookie.Name) = (SignIn.Path, "loadforecast"));
        services.AddAuthorizationBuilder().AddFallbackPolicy("signed in", policy => policy.RequireAuthenticatedUser());
        new IdentityBuilder(typeof(User), services).AddSignInManager();
        services.AddApi();
        return services;
    }

    public static void MapPortal(this WebApplication app)
    {
        app.Use(
            (context, next) =>
            {
                context.Response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
                context.Response.Headers.XContentTypeOptions = "nosniff";
                return next(context);
            }
        );
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.UseWhen(ApiRoutes.IsApi, api => api.UseApiProblems());
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
        app.UseMissingPages();
        app.UseAntiforgery();
        app.MapStaticAssets().AllowAnonymous();
        app.MapGet("/health/ready", () => "ready").AllowAnonymous();
        app.MapApi();
        app.MapSignOut();
        app.MapUploads();
        app.MapReportDownloads();
        app.MapForecastDownloads();
        app.MapProgrammeDownloads();
        app.MapRazorComponents<Document>()
            .AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = null);
    }
}
