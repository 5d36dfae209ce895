using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace LoadForecast.Portal.Shell;

/// <summary>A form's token ends when its user signs in or out in another tab. The framework refuses such a form with an empty page.</summary>
internal static class StaleForms
{
    public static void UseStaleForms(this WebApplication app) =>
        app.Use(
            (context, next) =>
                context.Features.Get<IAntiforgeryValidationFeature>() is { IsValid: false }
                    ? TypedResults
                        .Text(
                            "This form is out of date, perhaps because you signed in or out in another tab. Go back, reload the page, and try again.",
                            statusCode: StatusCodes.Status400BadRequest
                        )
                        .ExecuteAsync(context)
                    : next(context)
        );
}
