using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Accounts;

internal static class SignOutEndpoint
{
    // Binding the form is what makes the framework check its anti-forgery token.
    public static void MapSignOut(this IEndpointRouteBuilder routes) =>
        routes.MapPost("/sign-out", async (IFormCollection _, SignInManager<User> signIns) =>
        {
            await signIns.SignOutAsync();
            return TypedResults.LocalRedirect(SignIn.Path);
        });
}
