using System.Threading.RateLimiting;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Accounts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Api;

/// <summary>Limits the calls of each key, and those without a valid key by their address.</summary>
internal sealed class ApiLimits(IOptions<ApiSettings> settings) : IRateLimiterPolicy<Caller>, IDisposable
{
    public const string Name = "per key";

    private readonly PartitionedRateLimiter<HttpContext> _strangers = PartitionedRateLimiter.Create(
        (HttpContext context) => PerMinute(SignInLimit.ClientOf(context), settings.Value)
    );

    public Func<OnRejectedContext, CancellationToken, ValueTask> OnRejected { get; } =
        async (rejected, _) => await RefuseAsync(rejected.HttpContext);

    public static Task RefuseAsync(HttpContext context)
    {
        context.Response.Headers.RetryAfter = "60";
        return TypedResults
            .Problem(
                "There were too many requests. Wait a minute, and try again.",
                statusCode: StatusCodes.Status429TooManyRequests
            )
            .ExecuteAsync(context);
    }

    public RateLimitPartition<Caller> GetPartition(HttpContext httpContext) =>
        PerMinute(Caller.From(httpContext.User), settings.Value);

    /// <summary>Valid keys are never counted here, so a stranger behind the same proxy cannot lock them out.</summary>
    public bool AdmitsStranger(HttpContext context)
    {
        using RateLimitLease lease = _strangers.AttemptAcquire(context);
        return lease.IsAcquired;
    }

    public void Dispose() => _strangers.Dispose();

    private static RateLimitPartition<T> PerMinute<T>(T client, ApiSettings settings) =>
        RateLimitPartition.GetFixedWindowLimiter(client, _ => new FixedWindowRateLimiterOptions
        {
            PermitLimit = settings.RequestsPerMinute,
            Window = TimeSpan.FromMinutes(1),
        });
}
