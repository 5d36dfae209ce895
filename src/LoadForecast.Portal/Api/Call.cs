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

    public static ValueTask<Call> BindAsync(HttpContext context) => ValueTask.FromResult(new Call(context));

    public async Task<NoContent> DoAsync(Func<Caller, Guid, CancellationToken, Task> change, Guid id)
    {
        await change(Caller, id, Token);
        return TypedResults.NoContent();
    }

    public PushStreamHttpResult Send(Download file) => Answers.File(context, file);
}
