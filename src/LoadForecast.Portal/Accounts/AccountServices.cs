using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Portal.Accounts;

internal static class AccountServices
{
    public static void AddAccounts(this IServiceCollection services, SingleSignOnSettings provider)
    {
        services.AddCascadingAuthenticationState().AddScoped<RevalidatingSignIn>();
        services.AddScoped<AuthenticationStateProvider>(scope => scope.GetRequiredService<RevalidatingSignIn>());
        new IdentityBuilder(typeof(User), services).AddSignInManager<SignIns>();
        services.AddAuthentication(IdentityConstants.ApplicationScheme).AddSingleSignOn(provider).AddIdentityCookies();
        services.ConfigureApplicationCookie(cookie =>
        {
            (cookie.LoginPath, cookie.Cookie.Name, cookie.ExpireTimeSpan) = (
                AccountPaths.SignIn,
                "loadforecast",
                TimeSpan.FromHours(12)
            );
            cookie.Events.OnValidatePrincipal = async context =>
            {
                if (
                    await context.HttpContext.RequestServices.GetRequiredService<Access>().EndingOfAsync(context.Principal!) is
                    { } ending
                )
                {
                    context.HttpContext.Items[typeof(Ending)] = ending;

                    // If the cookie stayed, it would sign its user in again once their tenant is resumed.
                    context.RejectPrincipal();
                    await context.HttpContext.SignOutAsync(IdentityConstants.ApplicationScheme);
                }
            };
            Func<RedirectContext<CookieAuthenticationOptions>, Task> redirect = cookie.Events.OnRedirectToLogin;
            cookie.Events.OnRedirectToLogin = context =>
            {
                // The way back would be a GET, which the address of a form does not answer.
                context.RedirectUri = QueryHelpers.AddQueryString(
                    HttpMethods.IsGet(context.Request.Method) ? context.RedirectUri : context.RedirectUri.Split('?')[0],
                    [
                        new KeyValuePair<string, string?>(
                            nameof(SignInPage.Ended),
                            context.HttpContext.Items[typeof(Ending)]?.ToString()
                        ),
                    ]
                );
                return redirect(context);
            };
            cookie.Events.OnRedirectToAccessDenied = context =>
            {
                context.Response.StatusCode = StatusCodes.Status403Forbidden;
                return Task.CompletedTask;
            };
        });

        // Long enough to install an authenticator app on the way in.
        services.Configure<CookieAuthenticationOptions>(IdentityConstants.TwoFactorUserIdScheme, cookie =>
            (cookie.ExpireTimeSpan, cookie.Events.OnSigningIn) = (TimeSpan.FromMinutes(15), SignIns.StampHalfwayAsync)
        );
        services.AddAuthorizationBuilder().AddFallbackPolicy("signed in", policy => policy.RequireAuthenticatedUser());
        services.AddRateLimiter(limits => limits.AddPolicy<string, SignInLimit>(SignInLimit.Name));
    }

    // Binding the form is what makes the framework check its anti-forgery token.
    public static void MapSignOut(this IEndpointRouteBuilder routes) =>
        routes.MapPost("/sign-out", async (IFormCollection _, SignIns signIns) =>
        {
            await signIns.SignOutAsync();
            return TypedResults.LocalRedirect(AccountPaths.SignIn);
        });
}
