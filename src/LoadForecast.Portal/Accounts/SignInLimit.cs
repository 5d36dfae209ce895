using System.Net;
using System.Threading.RateLimiting;
using LoadForecast.Platform.Accounts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Accounts;

/// <summary>Limits the forms that take a password, a code or a link, by the client's address.</summary>
internal sealed class SignInLimit(IOptions<SiteSettings> site) : IRateLimiterPolicy<string>
{
    public const string Name = "sign-in";

    public Func<OnRejectedContext, CancellationToken, ValueTask> OnRejected { get; } =
        async (rejected, cancellation) =>
        {
            HttpResponse response = rejected.HttpContext.Response;
            (response.StatusCode, response.ContentType, response.Headers.RetryAfter) = (
                StatusCodes.Status429TooManyRequests,
                "text/plain",
                "60"
            );
            await response.WriteAsync(
                "There were too many tries from your address. Wait a minute, go back, and try again.",
                cancellation
            );
        };

    public RateLimitPartition<string> GetPartition(HttpContext httpContext) =>
        HttpMethods.IsPost(httpContext.Request.Method)
            ? RateLimitPartition.GetFixedWindowLimiter($"from {ClientOf(httpContext)}", _ => new FixedWindowRateLimiterOptions
            {
                PermitLimit = site.Value.SignInsPerMinute,
                Window = TimeSpan.FromMinutes(1),
            })
            : RateLimitPartition.GetNoLimiter("looking");

    /// <summary>One IPv6 client has a whole /64 network to choose from, so that is what it is known by.</summary>
    public static string ClientOf(HttpContext context)
    {
        IPAddress address = context.Connection.RemoteIpAddress ?? IPAddress.None;
        return Convert.ToHexString([.. (address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address).GetAddressBytes().Take(8)]);
    }
}
