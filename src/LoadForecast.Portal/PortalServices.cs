using LoadForecast.Portal.Accounts;
using LoadForecast.Portal.Admin;
using LoadForecast.Portal.Api;
using LoadForecast.Portal.DemandResponse;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Home;
using LoadForecast.Portal.Nominations;
using LoadForecast.Portal.Outlooks;
using LoadForecast.Portal.Phasors;
using LoadForecast.Portal.Reports;
using LoadForecast.Portal.Shell;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;

namespace LoadForecast.Portal;

public static class PortalServices
{
    public static IServiceCollection AddPortal(this IServiceCollection services, SingleSignOnSettings provider)
    {
        services.AddRazorComponents().AddInteractiveServerComponents().AddHubOptions(hub => hub.AddFilter(new Receipts()));

        // In this order: the gate relies on getting its messages one after another.
        services.AddScoped<CircuitHandler, MessagesInOrder>().AddScoped<CircuitHandler, SignInGate>();
        services.AddMudServices();
        services.AddAccounts(provider);
        services.AddApi();
        return services;
    }

    public static void MapPortal(this WebApplication app)
    {
        app.UseWebGuards();
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.UseOutagePage();
        app.UseWhen(ApiRoutes.IsApi, api => api.UseApiProblems());
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
        app.UsePlatformAdminHome();
        app.UseMissingPages();
        app.UseAntiforgery();
        app.UseStaleFormPage();

        app.MapStaticAssets().AllowAnonymous().ShortCircuit();
        app.MapApi();
        app.MapSignOut();
        app.MapAdminDownloads();
        app.MapUploads();
        app.MapReportDownloads();
        app.MapForecastDownloads();
        app.MapNominationDownloads();
        app.MapOutlookDownloads();
        app.MapProgrammeDownloads();
        app.MapRecordings();
        app.MapRazorComponents<Document>()
            .AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = null);
    }
}
