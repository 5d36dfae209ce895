using LoadForecast.Platform.Connections;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Portal.Shell;

/// <summary>Pages load their data over the circuit, after the status has been sent. This gives 404 for one whose subject the caller cannot see.</summary>
internal static class MissingPages
{
    public static void UseMissingPages(this WebApplication app) =>
        app.Use(
            async (context, next) =>
            {
                if (context.GetEndpoint()?.Metadata.GetMetadata<ComponentTypeMetadata>() is null || await CanSeeAsync(context))
                {
                    await next(context);
                }
                else
                {
                    context.Response.StatusCode = StatusCodes.Status404NotFound;
                }
            }
        );

    private static async Task<bool> CanSeeAsync(HttpContext context)
    {
        async Task<bool> SeesAsync<T>(string text)
            where T : TenantOwned =>
            !Guid.TryParse(text, out Guid id)
            || await context
                .RequestServices.GetRequiredService<Visibility>()
                .CanSeeAsync<T>(Caller.From(context.User), id, context.RequestAborted);

        return context.Request.Path.Value!.ToLowerInvariant().Split('/', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["portfolios", var portfolio, "groupings", var grouping] => await SeesAsync<Portfolio>(portfolio)
                && await SeesAsync<SavedGrouping>(grouping),
            ["portfolios", var portfolio, ..] => await SeesAsync<Portfolio>(portfolio),
            ["programmes", var programme, "events", var called] => await SeesAsync<Programme>(programme)
                && await SeesAsync<ResponseEvent>(called),
            ["programmes", var programme, ..] => await SeesAsync<Programme>(programme),
            ["recordings", var recording] => await SeesAsync<Recording>(recording),
            ["runs", var run, ..] => await SeesAsync<Run>(run),
            ["connections", var connection] => await SeesAsync<Connection>(connection),
            ["uploads", var upload] => await SeesAsync<Upload>(upload),
            ["tenants", var tenant] when Guid.TryParse(tenant, out Guid id) => await context
                .RequestServices.GetRequiredService<Visibility>()
                .CanSeeTenantAsync(Caller.From(context.User), id, context.RequestAborted),
            _ => true,
        };
    }
}
