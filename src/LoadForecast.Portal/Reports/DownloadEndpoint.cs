using LoadForecast.Core;
using LoadForecast.Core.Analysis;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Reports;

/// <summary>Streams a report's files over HTTP. The circuit could not carry a large one.</summary>
internal static class DownloadEndpoint
{
    public static void MapReportDownloads(this IEndpointRouteBuilder routes) =>
        routes.MapGet("/runs/{id:guid}/files/{file}", GetAsync);

    private static async Task<Results<PushStreamHttpResult, ProblemHttpResult>> GetAsync(
        Guid id,
        string file,
        int? entry,
        string? over,
        string? under,
        HttpContext context,
        RunDownloads downloads
    )
    {
        try
        {
            Download download = await downloads.OpenAsync(
                Caller.From(context.User),
                id,
                file,
                entry,
                ImbalancePrices.Parse(over, under),
                context.RequestAborted
            );
            return TypedResults.Stream(
                body => download.WriteAsync(body, context.RequestAborted),
                download.ContentType,
                download.FileName
            );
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
