using LoadForecast.Platform.Outlooks;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Outlooks;

internal static class OutlookEndpoint
{
    public static void MapOutlookDownloads(this IEndpointRouteBuilder routes) =>
        routes.MapGet(
            "/outlooks/{id:guid}/files/{file}",
            (Guid id, string file, HttpContext context, OutlookDownloads downloads) =>
                Answers.FileAsync(context, (caller, cancellation) => downloads.OpenAsync(caller, id, file, cancellation))
        );
}
