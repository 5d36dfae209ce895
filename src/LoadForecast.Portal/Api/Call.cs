using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LoadForecast.Portal.Api;

/// <summary>What every handler needs of its request.</summary>
internal sealed class Call(HttpContext context)
{
    public Caller Caller { get; } = Caller.From(context.User);

    public CancellationToken Token => context.RequestAborted;

    public HttpRequest Request => context.Request;

    /// <summary>What the caller last read, if it says so with If-Match.</summary>
    public Stamp? Seen => Request.Headers.IfMatch.ToString() is not ("" or "*") and var tags ? Stamp.Parse(tags) : null;

    public static ValueTask<Call> BindAsync(HttpContext context) => ValueTask.FromResult(new Call(context));

    public async Task<NoContent> DoAsync(Func<Caller, Guid, CancellationToken, Task> change, Guid id)
    {
        await change(Caller, id, Token);
        return TypedResults.NoContent();
    }

    public static string ETagOf(Stamp stamp) => $"\"{stamp}\"";

    /// <summary>Gives the answer the ETag that a later edit can name.</summary>
    public void Tag(Stamp stamp) => context.Response.Headers.ETag = ETagOf(stamp);

    public PushStreamHttpResult Send(Download file) => Answers.File(context, file);
}
