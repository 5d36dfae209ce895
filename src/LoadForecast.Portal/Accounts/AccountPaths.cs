using LoadForecast.Platform.Accounts;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Accounts;

internal static class AccountPaths
{
    public const string SignIn = "/sign-in",
        Code = "/sign-in/code",
        FromProvider = "/sign-in/from-provider",
        Forgotten = "/sign-in/forgotten",
        Link = $"/{AccountLink.Page}",
        Own = "/account",
        Authenticator = "/account/authenticator";

    /// <summary>For an address that leaves the portal. Behind a proxy, the request's own may be one that nobody else can reach.</summary>
    public static string PublicUrlOf(this HttpContext context, string path) =>
        context
            .RequestServices.GetRequiredService<IOptions<SiteSettings>>()
            .Value.UrlOf(path, $"{context.Request.Scheme}://{context.Request.Host}");
}
