using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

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
        routes.MapGet("/portfolios/{id:guid}/readings.csv", (Guid id, HttpContext context, DataExports exports) =>
            Answers.FileAsync(context, (caller, cancellation) => exports.ReadingsAsync(caller, id, cancellation))
        );
        routes.MapGet("/portfolios/{id:guid}/quality.csv", (Guid id, HttpContext context, DataExports exports) =>
            Answers.FileAsync(context, (caller, cancellation) => exports.QualityAsync(caller, id, cancellation))
        );
    }

    private static async Task<IResult> ReceiveAsync(
        Guid id,
        string name,
        HttpContext context,
        IAntiforgery antiforgery,
        UploadInbox inbox
    ) =>
        !await antiforgery.IsRequestValidAsync(context)
            ? TypedResults.Problem(
                "This page is out of date. Reload it, and upload the file again.",
                statusCode: StatusCodes.Status400BadRequest
            )
            : await Answers.OrProblemAsync(async () =>
                TypedResults.Accepted(
                    (string?)null,
                    await inbox.PreviewAsync(Caller.From(context.User), id, name, context.Request.Body, context.RequestAborted)
                )
            );
}
