using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Portal.Api;

/// <summary>Whatever fails, in a handler or in the framework, is answered with problem details that name the cause and a remedy.</summary>
internal static partial class ApiProblems
{
    public const string SendJson =
        "This route takes JSON. Send it in UTF-8 with the content type application/json, as curl --json does.";

    public static void UseApiProblems(this IApplicationBuilder app) =>
        app.Use(
            async (context, next) =>
            {
                if (await RefusalAsync(context, next) is { } problem)
                {
                    context.Response.Clear();
                    await problem.ExecuteAsync(context);
                }
            }
        );

    private static async Task<IResult?> RefusalAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.HasJsonContentType())
        {
            if (!KnowsCharset(context.Request))
            {
                return Problem(StatusCodes.Status415UnsupportedMediaType, $"The charset is unknown. {SendJson}");
            }

            // A body that cannot be bound is read once more, to say why. It stays in memory, within the server's limit.
            context.Request.EnableBuffering(bufferThreshold: int.MaxValue);
        }

        try
        {
            await next(context);

            // The framework answers a body that it could not receive with a status alone.
            return context.Response is { HasStarted: false, StatusCode: >= 400 and var status }
                ? Unreceived(context, status)
                : null;
        }
        catch (Exception fault) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            return fault switch
            {
                BadHttpRequestException { StatusCode: StatusCodes.Status400BadRequest }
                    when await UnboundAsync(context) is { } cause => Problem(StatusCodes.Status400BadRequest, cause),
                BadHttpRequestException bad => Unreceived(context, bad.StatusCode),
                NotFoundException { HasRemedy: false } => Problem(
                    StatusCodes.Status404NotFound,
                    $"{fault.Message} Check what you named, and that the key is of its tenant."
                ),
                _ => Answers.ProblemOf(fault) ?? OwnFault(context, fault),
            };
        }
    }

    private static bool KnowsCharset(HttpRequest request)
    {
        try
        {
            BindingFaults.EncodingOf(request);
            return true;
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return false;
        }
    }

    private static async Task<string?> UnboundAsync(HttpContext context) =>
        BindingFaults.InQuery(context)
        ?? (
            context.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType is { } type
                ? await BindingFaults.InBodyAsync(context.Request, type)
                : null
        );

    private static IResult Unreceived(HttpContext context, int status) =>
        Problem(
            status,
            status switch
            {
                StatusCodes.Status413PayloadTooLarge =>
                    $"The body is over {context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize:N0} bytes. Split it into smaller calls.",
                StatusCodes.Status415UnsupportedMediaType => SendJson,
                _ =>
                    $"The request was malformed or cut short, so nothing was changed. Compare it with {ApiReference.Path}, and send it again.",
            }
        );

    private static IResult OwnFault(HttpContext context, Exception fault)
    {
        LogFault(context.RequestServices.GetRequiredService<ILogger<Call>>(), fault, context.TraceIdentifier);
        return Problem(
            StatusCodes.Status500InternalServerError,
            $"The server failed, through no fault of this call. Try again, and if it lasts, ask the platform admin to look up {context.TraceIdentifier} in the log."
        );
    }

    private static IResult Problem(int status, string detail) => Results.Problem(detail, statusCode: status);

    [LoggerMessage(LogLevel.Error, "The API call {Call} failed.")]
    private static partial void LogFault(ILogger logger, Exception fault, string call);
}
