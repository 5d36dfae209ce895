using LoadForecast.Platform.Phasors;
using LoadForecast.Portal.Shell;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Phasors;

internal static class RecordingEndpoints
{
    public static void MapRecordings(this IEndpointRouteBuilder routes)
    {
        routes
            .MapPost("/recordings/uploads", (string name, HttpContext context, RecordingBook book) =>
                UploadEndpoint.TakeAsync(context, (caller, content, cancellation) =>
                    book.ReceiveAsync(caller, name, content, new SearchSettings(), cancellation)
                )
            )
            .WithMetadata(new DisableRequestSizeLimitAttribute());
        routes.MapGet("/recordings/{id:guid}/original", (Guid id, HttpContext context, RecordingBook book) =>
            Answers.FileAsync(context, (caller, cancellation) => book.OriginalAsync(caller, id, cancellation))
        );
        routes.MapGet("/recordings/{id:guid}/events.csv", (Guid id, HttpContext context, RecordingBook book) =>
            Answers.FileAsync(context, (caller, cancellation) => book.EventsFileAsync(caller, id, cancellation))
        );
    }
}
