using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Uploads;

/// <summary>Takes the upload form's files as plain request bodies. Over the circuit, a large file would be slow and stall the page.</summary>
internal static class UploadEndpoint
{
    public static void MapUploads(this IEndpointRouteBuilder routes) =>
        routes.MapPost("/portfolios/{id:guid}/uploads", ReceiveAsync).WithMetadata(new DisableRequestSizeLimitAttribute());

    private static async Task<Results<Accepted, ProblemHttpResult>> ReceiveAsync(
        Guid id,
        UploadKind kind,
        string name,
        HttpContext context,
        IAntiforgery antiforgery,
        UploadInbox inbox
    )
    {
        if (!await antiforgery.IsRequestValidAsync(context) || !Enum.IsDefined(kind))
        {
            return TypedResults.Problem(
                "This page is out of date. Reload it, and upload the file again.",
                statusCode: StatusCodes.Status400BadRequest
            );
        }

        try
        {
            await inbox.ReceiveAsync(Caller.From(context.User), id, kind, name, context.Request.Body, context.RequestAborted);
            return TypedResults.Accepted((string?)null);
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
