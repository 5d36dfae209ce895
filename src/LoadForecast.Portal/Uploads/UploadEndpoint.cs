using LoadForecast.Core;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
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
            SendAsync(exports.OriginalAsync, id, context, "application/octet-stream")
        );
        routes.MapGet("/portfolios/{id:guid}/readings.csv", (Guid id, HttpContext context, DataExports exports) =>
            SendAsync(exports.ReadingsAsync, id, context, "text/csv")
        );
        routes.MapGet("/portfolios/{id:guid}/quality.csv", (Guid id, HttpContext context, DataExports exports) =>
            SendAsync(exports.QualityAsync, id, context, "text/csv")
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
            : await AnswerAsync(async () =>
                TypedResults.Accepted(
                    (string?)null,
                    await inbox.PreviewAsync(Caller.From(context.User), id, name, context.Request.Body, context.RequestAborted)
                )
            );

    private static Task<IResult> SendAsync(
        Func<Caller, Guid, CancellationToken, Task<Export>> find,
        Guid id,
        HttpContext context,
        string type
    ) =>
        AnswerAsync(async () =>
        {
            Export export = await find(Caller.From(context.User), id, context.RequestAborted);
            return TypedResults.Stream(export.WriteAsync, type, export.Name);
        });

    private static async Task<IResult> AnswerAsync(Func<Task<IResult>> answer)
    {
        try
        {
            return await answer();
        }
        catch (Exception refusal) when (refusal is InputException or ForbiddenException or NotFoundException)
        {
            return TypedResults.Problem(
                refusal.Message,
                statusCode: refusal switch
                {
                    ForbiddenException => StatusCodes.Status403Forbidden,
                    NotFoundException => StatusCodes.Status404NotFound,
                    _ => StatusCodes.Status400BadRequest,
                }
            );
        }
    }
}
