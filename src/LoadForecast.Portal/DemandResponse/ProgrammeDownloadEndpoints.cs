using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.DemandResponse;

internal static class ProgrammeDownloadEndpoints
{
    public static void MapProgrammeDownloads(this IEndpointRouteBuilder routes)
    {
        routes.MapGet(
            "/programmes/{id:guid}/files/{file}",
            (
                Guid id,
                string file,
                string? search,
                string? state,
                string? show,
                string? order,
                HttpContext context,
                ProgrammeDownloads downloads
            ) =>
                Answers.FileAsync(context, (caller, cancellation) =>
                    downloads.CandidatesAsync(caller, id, file, QueuePage.QueryOf(search, state, show, order), cancellation)
                )
        );
        routes.MapGet(
            "/programmes/{id:guid}/events/{eventId:guid}/files/{file}",
            (Guid id, Guid eventId, string file, string? method, HttpContext context, EventDownloads downloads) =>
                Answers.FileAsync(context, (caller, cancellation) =>
                    downloads.OpenAsync(caller, id, eventId, file, method, cancellation)
                )
        );
    }
}
