using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;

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
        catch (Exception refusal) when (ProblemOf(refusal) is { } problem)
        {
            return problem;
        }
    }

    /// <summary>Null if it is a fault of ours, and no refusal.</summary>
    public static IResult? ProblemOf(Exception refusal) =>
        refusal switch
        {
            ConflictException => TypedResults.Problem(refusal.Message, statusCode: StatusCodes.Status412PreconditionFailed),
            UnseenDecisionException => TypedResults.Problem(refusal.Message, statusCode: StatusCodes.Status409Conflict),
            InputException => TypedResults.Problem(refusal.Message, statusCode: StatusCodes.Status400BadRequest),
            ForbiddenException => TypedResults.Problem(refusal.Message, statusCode: StatusCodes.Status403Forbidden),
            NotFoundException => TypedResults.Problem(refusal.Message, statusCode: StatusCodes.Status404NotFound),
            BadHttpRequestException bad => TypedResults.Problem(
                "The request was malformed or cut short, so nothing was stored. Send it again.",
                statusCode: bad.StatusCode
            ),
            _ when refusal.IsOutage() => TypedResults.Problem(
                refusal.OutageMessage(),
                statusCode: StatusCodes.Status503ServiceUnavailable
            ),
            _ => null,
        };

    /// <summary>Streams a file. The circuit could not carry a large one.</summary>
    public static Task<IResult> FileAsync(HttpContext context, Func<Caller, CancellationToken, Task<Download>> open) =>
        OrProblemAsync(async () => File(context, await open(Caller.From(context.User), context.RequestAborted)));

    /// <summary>Every file leaves through here, and so into the audit log before its first byte.</summary>
    public static PushStreamHttpResult File(HttpContext context, Download file) =>
        TypedResults.Stream(
            async body =>
            {
                await context
                    .RequestServices.GetRequiredService<AuditTrail>()
                    .RecordAsync(Caller.From(context.User), AuditTopic.Exports, $"Downloaded {file.FileName}.");
                await file.WriteAsync(body, context.RequestAborted);
            },
            file.ContentType,
            file.FileName
        );
}
