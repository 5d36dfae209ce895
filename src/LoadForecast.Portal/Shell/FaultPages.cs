using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Accounts;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LoadForecast.Portal.Shell;

/// <summary>Says what is wrong where the framework would answer with an empty page.</summary>
internal static class FaultPages
{
    public static void UseOutagePage(this WebApplication app) =>
        app.Use(
            async (context, next) =>
            {
                try
                {
                    await next(context);
                }
                catch (Exception fault) when (!context.Response.HasStarted && fault.IsOutage())
                {
                    context.Response.Clear();
                    await new RazorComponentResult<OutagePage>(new { Message = fault.OutageMessage() })
                    {
                        StatusCode = StatusCodes.Status503ServiceUnavailable,
                    }.ExecuteAsync(context);
                }
            }
        );

    /// <summary>A form's token ends when its user signs in or out in another tab. Who has signed in there need not again.</summary>
    public static void UseStaleFormPage(this WebApplication app) =>
        app.Use(
            (context, next) =>
                context.Features.Get<IAntiforgeryValidationFeature>() is not { IsValid: false } ? next(context)
                : context.Request.Path == AccountPaths.SignIn && context.User.Identity?.IsAuthenticated == true
                    ? TypedResults.LocalRedirect("/").ExecuteAsync(context)
                : TypedResults
                    .Text(
                        "This form is out of date, perhaps because you signed in or out in another tab. Go back, reload the page, and try again.",
                        statusCode: StatusCodes.Status400BadRequest
                    )
                    .ExecuteAsync(context)
        );
}
