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
            .MapPost("/recordings/uploads", (string name, HttpContext context, RecordingStore store) =>
                UploadEndpoint.TakeAsync(context, (caller, content, cancellation) =>
                    store.ReceiveAsync(caller, name, content, new SearchSettings(), cancellation)
                )
            )
            .WithMetadata(new DisableRequestSizeLimitAttribute());
        routes.MapGet("/recordings/{id:guid}/original", (Guid id, HttpContext context, RecordingStore store) =>
            Answers.FileAsync(context, (caller, cancellation) => store.OriginalAsync(caller, id, cancellation))
        );
        routes.MapGet("/recordings/{id:guid}/events.csv", (Guid id, HttpContext context, RecordingStore store) =>
            Answers.FileAsync(context, (caller, cancellation) => store.EventsFileAsync(caller, id, cancellation))
        );
    }
}
