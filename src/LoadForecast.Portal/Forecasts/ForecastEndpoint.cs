using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Forecasts;

internal static class ForecastEndpoint
{
    public static void MapForecastDownloads(this IEndpointRouteBuilder routes) =>
        routes.MapGet(
            "/forecasts/{id:guid}/files/{file}",
            (Guid id, string file, HttpContext context, ForecastDownloads downloads) =>
                Answers.FileAsync(context, (caller, cancellation) => downloads.OpenAsync(caller, id, file, cancellation))
        );
}
