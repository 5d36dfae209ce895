using LoadForecast.Platform.Accounts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Shell;

/// <summary>What holds for every request: whose word is taken on its origin, and the headers that protect the browser.</summary>
internal static class WebGuards
{
    // Charts and MudBlazor set styles inline. Scripts come from this application alone.
    private const string ContentSecurityPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'self'; frame-ancestors 'none'";

    public static void UseWebGuards(this WebApplication app)
    {
        SiteSettings site = app.Services.GetRequiredService<IOptions<SiteSettings>>().Value;
        if (site.TrustedProxies is not [])
        {
            var forwarded = new ForwardedHeadersOptions
            {
                ForwardedHeaders =
                    ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
                ForwardLimit = null,
            };
            forwarded.KnownProxies.Clear();
            forwarded.KnownIPNetworks.Clear();
            Array.ForEach(site.TrustedProxies, proxy => forwarded.KnownIPNetworks.Add(SiteSettings.NetworkOf(proxy)!.Value));
            app.UseForwardedHeaders(forwarded);
        }

        bool isHttps = site.PublicUrl.StartsWith("https:", StringComparison.OrdinalIgnoreCase);
        app.Use(
            (context, next) =>
            {
                IHeaderDictionary headers = context.Response.Headers;
                headers.ContentSecurityPolicy = ContentSecurityPolicy;
                headers.XContentTypeOptions = "nosniff";

                // An address may hold a link's secret or a meter's id.
                headers["Referrer-Policy"] = "same-origin";

                // Static files set their own. With anything less, anti-forgery logs a warning for each page.
                headers.CacheControl = "no-cache, no-store";
                headers.StrictTransportSecurity = isHttps ? "max-age=31536000" : null;
                return next(context);
            }
        );
        app.UseCookiePolicy(
            new CookiePolicyOptions { Secure = isHttps ? CookieSecurePolicy.Always : CookieSecurePolicy.SameAsRequest }
        );
    }
}
