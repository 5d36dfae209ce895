using LoadForecast.Platform.Accounts;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Accounts;

internal static class AccountPaths
{
    public const string SignIn = "/sign-in";
    public const string Code = "/sign-in/code";
    public const string FromProvider = "/sign-in/from-provider";
    public const string Forgotten = "/sign-in/forgotten";
    public const string Link = $"/{AccountLink.Page}";
    public const string Own = "/account";
    public const string Authenticator = "/account/authenticator";

    /// <summary>For an address that leaves the portal. Behind a proxy, the request's own may be one that nobody else can reach.</summary>
    public static string PublicUrlOf(this HttpContext context, string path) =>
        context
            .RequestServices.GetRequiredService<IOptions<SiteSettings>>()
            .Value.UrlOf(path, $"{context.Request.Scheme}://{context.Request.Host}");
}
