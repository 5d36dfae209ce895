using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Portal.Uploads;

/// <summary>Files come and go as plain HTTP bodies. Over the circuit, a large one would be slow and stall the page.</summary>
internal static class UploadEndpoint
{
    public static void MapUploads(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/portfolios/{id:guid}/uploads", ReceiveAsync).WithMetadata(new DisableRequestSizeLimitAttribute());
        routes.MapGet("/uploads/{id:guid}/original", (Guid id, HttpContext context, DataExports exports) =>
            Answers.FileAsync(context, (caller, cancellation) => exports.OriginalAsync(caller, id, cancellation))
        );
        routes.MapGet("/layouts/{id:guid}/file", (Guid id, HttpContext context, LayoutStore layouts) =>
            Answers.FileAsync(context, (caller, cancellation) => layouts.DownloadAsync(caller, id, cancellation))
        );
        routes.MapGet("/portfolios/{id:guid}/readings.csv", (Guid id, HttpContext context, DataExports exports) =>
            Answers.FileAsync(context, (caller, cancellation) => exports.ReadingsAsync(caller, id, cancellation))
        );
        routes.MapGet("/portfolios/{id:guid}/quality.csv", (Guid id, HttpContext context, DataExports exports) =>
            Answers.FileAsync(context, (caller, cancellation) => exports.QualityAsync(caller, id, cancellation))
        );
    }

    /// <summary>Answers what <see cref="UploadForm"/> has posted, with the id that the file is given.</summary>
    public static async Task<IResult> TakeAsync(HttpContext context, Func<Caller, Stream, CancellationToken, Task<Guid>> take) =>
        !await context.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(context)
            ? TypedResults.Problem(
                "This page is out of date. Reload it, and upload the file again.",
                statusCode: StatusCodes.Status400BadRequest
            )
            : await Answers.OrProblemAsync(async () =>
                TypedResults.Accepted(
                    (string?)null,
                    await take(Caller.From(context.User), context.Request.Body, context.RequestAborted)
                )
            );

    private static Task<IResult> ReceiveAsync(
        Guid id,
        string name,
        string? layout,
        HttpContext context,
        UploadInbox inbox,
        LayoutStore layouts
    ) =>
        TakeAsync(context, async (caller, content, cancellation) =>
            await inbox.PreviewAsync(
                caller,
                id,
                name,
                content,
                cancellation,
                layout is null ? null : await layouts.NamedAsync(caller, layout, cancellation)
            )
        );
}
