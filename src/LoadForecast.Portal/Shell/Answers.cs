using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Http;

namespace LoadForecast.Portal.Shell;

/// <summary>How the plain HTTP routes answer.</summary>
internal static class Answers
{
    /// <summary>A refusal becomes problem details with its message.</summary>
    public static async Task<IResult> OrProblemAsync(Func<Task<IResult>> answer)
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

    /// <summary>Streams a file. The circuit could not carry a large one.</summary>
    public static Task<IResult> FileAsync(HttpContext context, Func<Caller, CancellationToken, Task<Download>> open) =>
        OrProblemAsync(async () =>
        {
            Download file = await open(Caller.From(context.User), context.RequestAborted);
            return TypedResults.Stream(body => file.WriteAsync(body, context.RequestAborted), file.ContentType, file.FileName);
        });
}
